/* The `lookup` verb, and the part that other nodes play in any lookup. */
#pragma once

#include "chord/node.h"

void chord_lookup_start(ChordNode *node, Port *port, const Command *command);

/* Recursive and backtracking lookups. */
void chord_lookup_on_forward(ChordNode *node, Port *port, const Message *message);
void chord_lookup_on_owner(ChordNode *node, Port *port, const Message *message);
void chord_lookup_on_back(ChordNode *node, Port *port, const Message *message);
/* Iterative ones. */
void chord_lookup_on_next_hop(ChordNode *node, Port *port, const Message *message);
void chord_lookup_on_confirm(ChordNode *node, Port *port, const Message *message);
