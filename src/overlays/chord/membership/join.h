/* A join, seen from the newcomer. insertion.h is its successor's side. */
#pragma once

#include "chord/node.h"

void chord_join_start(ChordNode *node, Port *port, const Command *command);
/* Starts again, through the bootstrap service. */
void chord_join_on_timer(ChordNode *node, Port *port);

/* The node has its tables, as a newcomer or as a founder. */
void chord_join_become_member(ChordNode *node, Port *port);
/*
 * Whether the node is outside, with no welcome on its way. What reaches it then was meant for an
 * earlier incarnation or attempt. It must seem dead, or two such nodes could wait for each other.
 */
bool chord_join_is_unexpected(const ChordNode *node, const Port *port);
