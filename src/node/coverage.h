/*
 * How an overlay covers itself, which is all that broadcasts and searches need to know of it. A
 * `scope` is one number, in the overlay's own terms, that tells a node which part it must cover.
 */
#pragma once

#include "node/delivery.h"
#include "ringtree/traversal.h"

/* A part whose node did not answer. `place` is that node's id, unless branches_add_at gave another.
 */
typedef struct {
    uint64_t scope;
    uint64_t place;
    IdList tried; /* Nodes that did not answer, or that have been asked already. */
} Gap;

/* How hard a node tries. */
typedef struct {
    RetryPolicy retry_policy; /* For each careful message. */
    bool acknowledges_broadcasts;
    /* How long an asker waits for a round before it repeats it carefully; 0 for ever. */
    double round_seconds;
} TraversalRules;

typedef struct {
    /* The branches that cover the whole overlay from this node. */
    void (*everyone)(const void *node, Branches *branches);
    /* The branches of a search's round 0, 1, ... Marks them unfinished unless it is the last. */
    void (*round)(const void *node, uint32_t round, Branches *branches);
    /* The branches that cover the scope received from `sender`. */
    void (*onward)(const void *node, NodeId sender, uint64_t scope, Branches *branches);
    /* Whether each round covers the earlier ones again, as in an expanding ring. */
    bool rounds_overlap;
    /* Optional. Without it nothing has a time-out. */
    TraversalRules (*rules)(const void *node);
    /* Optional. A way round a gap, met by this node or another: an untried peer, or itself. */
    DetourKind (*detour)(const void *node, const Gap *gap, NodeId *peer);
} Coverage;

/* A node's part in traversals. Set the first three fields and leave the rest zero. */
typedef struct {
    const Coverage *coverage;
    const void *node;
    Requests *requests; /* Needed only with `rules`. The overlay's `expire` serves them. */
    bool has_left;      /* Then it answers `gone`, and gives up its own searches. */
    GHashTable *offers;
    Inbox inbox;
} TraversalState;

static inline TraversalRules traversal_rules(const TraversalState *traversals)
{
    const Coverage *coverage = traversals->coverage;
    return coverage->rules != NULL ? coverage->rules(traversals->node) : (TraversalRules){0};
}
