/*
 * Broadcasts and searches. The simulator runs them, and asks the overlay only to whom a node
 * forwards. A `scope` is one number, in the overlay's own terms, that tells a node which part of
 * the overlay it must cover.
 */
#pragma once

#include "ringtree/ids.h"

typedef struct Branches Branches;

/* Has the peer cover a scope. */
void branches_add(Branches *branches, NodeId peer, uint64_t scope);
/* Says that a search stopped short of further nodes, so that another round is needed. */
void branches_mark_unfinished(Branches *branches);

/* What a node knows of a part of the overlay whose node did not answer. */
typedef enum {
    DETOUR_UNKNOWN, /* This node cannot help. */
    DETOUR_EMPTY,   /* Nobody else is in that part. */
    DETOUR_COVER,   /* The peer is in it, and can cover it under the same scope. */
    DETOUR_ASK,     /* The peer may know more. */
} DetourKind;

/* What a node does with the messages of broadcasts and searches. */
typedef enum {
    TRAVERSAL_SERVED,
    TRAVERSAL_NOT_READY, /* It refuses those that ask for a receipt, so that they go round it. */
    TRAVERSAL_HAS_LEFT,  /* It refuses them all, and gives up its own searches. */
    TRAVERSAL_IGNORED,
} TraversalService;
