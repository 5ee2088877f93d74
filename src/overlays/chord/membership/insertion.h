/* A join, seen from the newcomer's successor, which gives up part of its arc. */
#pragma once

#include "chord/node.h"

void chord_insertion_on_join(ChordNode *node, Port *port, const Message *message);
