/*
 * Keeps each key of a stabilising ring on its owner and the next K-1 nodes. A copy is dropped only
 * once the owner has said that it holds one.
 */
#pragma once

#include "chord/node.h"

/* The keys that a node and its successor should both hold: those from `after` to the node. */
typedef struct {
    uint64_t after;
    uint64_t digest;
} SharedKeys;

/* `before` holds the node's first K-1 predecessors, or as many as it knows. */
SharedKeys repair_shared_keys(const ChordNode *node, const IdList *before);
/* Swaps the shared keys with the predecessor if its digest is not this node's. */
void repair_compare(ChordNode *node, Port *port, const SharedKeys *shared);
/* Hands the keys that this node should no longer hold to their owners. */
void repair_return_strays(ChordNode *node, Port *port);

void repair_on_sync(ChordNode *node, Port *port, const Message *message);
void repair_on_restore(ChordNode *node, Port *port, const Message *message);
