/* Values and their copies. */
#pragma once

#include "chord/node.h"
#include "chord/routing/routing.h"

/* storage.c */

void chord_storage_start(ChordNode *node, Port *port, OperationKind kind, Key key,
                         const char *value);

void chord_storage_on_get(ChordNode *node, Port *port, const Message *message);
void chord_storage_on_write(ChordNode *node, Port *port, const Message *message);
void chord_storage_on_replicate(ChordNode *node, Port *port, const Message *message);

/* chain.c */

typedef struct Chain Chain;

typedef struct {
    QueryKind visit; /* Its `answered` ends in chord_chain_advance. The rest is CHAIN_CALLBACKS. */
    /* Complete: K nodes that are neither joining nor leaving have answered, or all members. */
    void (*ended)(ChordNode *node, Port *port, Chain *chain, bool is_complete);
    /* A ring of fewer than K nodes may be one side of a partition: the bootstrap service tells. */
    bool distrusts_small_ring;
} ChainKind;

#define CHAIN_CALLBACKS .failed = chord_chain_on_failure, .unanswered = chord_chain_proceed

/* The first member of a larger struct. The query's `ids` are guesses at the nodes to come. */
struct Chain {
    Query query;
    const ChainKind *kind;
    uint64_t start;
    uint32_t visits;
    uint32_t pauses;
};

/* Turns a query into a chain from its key. The owner's answer, or `proceed`, sets it going. */
void chord_chain_begin(Chain *chain, const ChainKind *kind);
/* A new chain through the nodes after this one. `size` is that of the larger struct. */
Chain *chord_chain_new_onward(ChordNode *node, Port *port, const ChainKind *kind, size_t size);
void chord_chain_advance(ChordNode *node, Port *port, Chain *chain, NodeId holder, Link link);
void chord_chain_proceed(ChordNode *node, Port *port, Query *query);
void chord_chain_on_failure(ChordNode *node, Port *port, Query *query);

/* Whether K nodes that are neither joining nor leaving have answered. */
bool chord_chain_has_enough(const ChordNode *node, const Chain *chain);
/* The place of a node among those that have answered, from 0; or UINT32_MAX. */
uint32_t chord_chain_place(const Chain *chain, NodeId id);

/* What this node adds to its answer to a visit. */
Link chord_chain_link(const ChordNode *node, const Port *port, const Message *visit);
/* Answers a visit with a `store_answer` that holds nothing else. */
void chord_chain_answer(const ChordNode *node, Port *port, const Message *visit);
/* The `answered` of such visits. */
void chord_chain_on_answer(ChordNode *node, Port *port, Query *query, const Message *answer);

/* replicas.c */

/* `before` holds the node's first K-1 predecessors, or as many as it knows. */
SharedKeys chord_replicas_shared(const ChordNode *node, const IdList *before);
/* Swaps the shared keys with the predecessor if its digest is not this node's. */
void chord_replicas_compare(ChordNode *node, Port *port, const SharedKeys *shared);
/* Hands the copies that this node should no longer hold to their owners. */
void chord_replicas_shed_surplus(ChordNode *node, Port *port);

void chord_replicas_on_sync(ChordNode *node, Port *port, const Message *message);
void chord_replicas_on_restore(ChordNode *node, Port *port, const Message *message);
void chord_replicas_on_copy(ChordNode *node, Port *port, const Message *message);

/* introduction.c */

/* Ends the join. */
void chord_introduction_start(ChordNode *node, Port *port);
void chord_introduction_on_introduce(ChordNode *node, Port *port, const Message *message);
