/*
 * The iterative lookup (section 2.3), on which all else rests. It asks ever closer nodes until the
 * k closest members that it has heard of have all answered. It may also collect their copies of a
 * value, and then store one on the closest.
 */
#pragma once

#include "kademlia/node.h"

/* What a lookup came to. The records last for the call that gets this. */
typedef struct {
    /* Enough members took part: --replicas, or all that there are. Otherwise the node is cut off.
     */
    bool is_complete;
    bool has_closest; /* False if no member answered. */
    NodeId closest;
    uint32_t hops;         /* The length of the chain of answers that led to it. */
    bool includes_self;    /* The node is among those on which a value belongs. */
    const Record *seen;    /* The latest copy that it met, or one of version 0. */
    const Record *written; /* That of the plan. */
} Finding;

typedef enum {
    SEARCH_NODES,
    SEARCH_VALUE,
    SEARCH_OTHERS, /* For nodes, but not for itself. */
    SEARCH_NONE,   /* It stores at once, on the closest nodes of its table. */
    /* For a newcomer's own id: it introduces itself to its neighbours, and takes their records. */
    SEARCH_NEIGHBOURS,
} Search;

typedef struct {
    Record record; /* Its key is the target. With a version, it or a later one is stored. */
    Search search;
    bool has_seed; /* Starts from this node rather than from the table. */
    NodeId seed;
    void (*ended)(KademliaNode *node, Port *port, const Finding *finding);
} LookupPlan;

/* Copies the plan and its texts. `ended` may run before this returns. */
void kademlia_lookup(KademliaNode *node, Port *port, const LookupPlan *plan);
/* For a node that is being destroyed. */
void kademlia_drop_lookups(KademliaNode *node);

/* The other side of a lookup's requests. */
void kademlia_on_find(const KademliaNode *node, Port *port, const Message *request);
void kademlia_on_store(const KademliaNode *node, Port *port, const Message *request);
