/* The choice of a lookup's next hop, from one node's tables. */
#pragma once

#include "chord/node.h"

typedef enum {
    HOP_ONWARD,
    HOP_OWNER, /* The peer should own the key. It may be the node itself. */
    HOP_NONE,  /* Every peer that could help is dead. */
} HopKind;

typedef struct {
    HopKind kind;
    NodeId peer;
} Hop;

/*
 * One node's step of a lookup. With `both_ways`, a key in the far half of the ring is approached
 * through the inverse table, which takes no account of the dead.
 */
Hop chord_find_successor(const ChordNode *node, uint64_t key, const IdList *dead, bool both_ways);

/*
 * With --samples: of a finger and its followers before the key, the one nearest to `sender`, the
 * node that will send the lookup there. Of equals, the one closest to the key.
 */
NodeId chord_nearest_sample(const ChordNode *node, const Port *port, NodeId finger, uint64_t key,
                            const IdList *dead, NodeId sender);
