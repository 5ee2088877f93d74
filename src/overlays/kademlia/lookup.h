/*
 * The iterative lookup (section 2.3), on which all else rests. It asks alpha nodes at a time, until
 * the k closest that it has heard of have all answered. It may also collect their copies of a
 * value, and then store one on the closest.
 */
#pragma once

#include "kademlia/node.h"

/* What a lookup came to. The records last for the call that gets this. */
typedef struct {
    bool has_closest; /* False if nobody answered. */
    NodeId closest;
    uint32_t hops;         /* The length of the chain of answers that led to it. */
    bool includes_self;    /* The node is among those on which a value belongs. */
    const Record *seen;    /* The latest copy that it met, or one of version 0. */
    const Record *written; /* That of the plan. */
} Finding;

typedef struct {
    Record record;   /* Its key is the target. With a version, it or a later one is stored. */
    bool reads;      /* Asks with FIND_VALUE. */
    bool skips_self; /* The node looks for others only. */
    bool has_seed;   /* Starts from this node rather than from the table. */
    NodeId seed;
    void (*ended)(KademliaNode *node, Port *port, const Finding *finding);
} LookupPlan;

/* Copies the plan and its texts. `ended` may run before this returns. */
void kademlia_lookup(KademliaNode *node, Port *port, const LookupPlan *plan);
/* For a node that is being destroyed. */
void kademlia_drop_lookups(KademliaNode *node);
