/* How a node of a stabilising ring keeps its predecessor right: `notify` and `check_predecessor`.
 */
#pragma once

#include "chord/node.h"

/* Asks whether the predecessor is alive, unless that is under way. */
void chord_check_predecessor(ChordNode *node, Port *port);
/*
 * For a request whose asker found the predecessor dead, and would have this node take its keys.
 * True: the request waits until the node has checked for itself.
 */
bool chord_predecessor_verify(ChordNode *node, Port *port, const Message *request);
/* The same as chord_node_set_predecessors, for a node that has just spoken and is closer. */
void chord_predecessor_accept(ChordNode *node, Port *port, NodeId peer, const IdList *before);

void chord_predecessor_on_notify(ChordNode *node, Port *port, const Message *message);
void chord_predecessor_on_ping(ChordNode *node, Port *port, const Message *message);
