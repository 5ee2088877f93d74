/* Periodic maintenance: the round, `stabilize` and `fix_fingers`. */
#pragma once

#include "chord/node.h"

/* Sets the timer of the next round, if there is maintenance. */
void chord_stabilize_schedule(ChordNode *node, Port *port);
void chord_stabilize_on_timer(ChordNode *node, Port *port);
/*
 * The successor list is fresh: derives the near fingers from it and notifies the successor. It is
 * news when the successor has another predecessor.
 */
void chord_stabilize_settle(ChordNode *node, Port *port, bool is_news);

void chord_stabilize_on_get_neighbours(ChordNode *node, Port *port, const Message *message);
void chord_stabilize_on_new_successor(ChordNode *node, Port *port, const Message *message);
void chord_stabilize_on_dead_entry(ChordNode *node, Port *port, const Message *message);
