/*
 * Reunites a ring that has split. A node that doubts the ring has its own id looked up, once a
 * round, from a member that the bootstrap service names. Any other answer than itself comes from
 * another ring, which it then makes itself known to. The checks end after `checks_due` right
 * answers.
 */
#pragma once

#include "chord/node.h"

void chord_reunion_check(ChordNode *node, Port *port);
