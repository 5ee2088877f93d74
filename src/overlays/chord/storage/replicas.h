/*
 * Keeps each key of a stabilising ring on its owner and the next K-1 nodes. A copy is dropped only
 * once all K have said that they hold one.
 */
#pragma once

#include "chord/node.h"

/* `before` holds the node's first K-1 predecessors, or as many as it knows. */
SharedKeys chord_replicas_shared(const ChordNode *node, const IdList *before);
/* Swaps the shared keys with the predecessor if its digest is not this node's. */
void chord_replicas_compare(ChordNode *node, Port *port, const SharedKeys *shared);
/* Hands the copies that this node should no longer hold to their owners. */
void chord_replicas_shed_surplus(ChordNode *node, Port *port);

void chord_replicas_on_sync(ChordNode *node, Port *port, const Message *message);
void chord_replicas_on_restore(ChordNode *node, Port *port, const Message *message);
void chord_replicas_on_copy(ChordNode *node, Port *port, const Message *message);
