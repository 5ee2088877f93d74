/*
 * Where chord_guards_copies, a newcomer makes itself known to the K nodes after it before it serves
 * any key. Were its successor alone to know it, that node's crash would leave its keys two owners.
 */
#pragma once

#include "chord/node.h"

/* Ends the join. */
void chord_introduction_start(ChordNode *node, Port *port);
void chord_introduction_on_introduce(ChordNode *node, Port *port, const Message *message);
