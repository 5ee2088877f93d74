/*
 * What the engine keeps of each node. Waiting for memory is most of a message's cost. So a node's
 * record, its runtime and the overlay's state lie in one block, whose address follows from its id.
 */
#pragma once

#include "base/perfect_hash.h"
#include "sim/plan.h"

typedef enum {
    PEER_UNBORN,
    PEER_HELD, /* Its start time has come, but its contact has not joined yet. */
    PEER_JOINING,
    PEER_JOINED,
    PEER_LEAVING,
    PEER_OUT, /* Left, crashed, or never got in. */
} PeerPhase;

/* A node from one start to the next. One that left still answers what was on its way to it. */
struct Incarnation {
    Peer *peer;
    NodeRuntime *runtime; /* NULL until it starts. */
    Incarnation *earlier;
    uint32_t number;
    bool is_silent;
    bool has_crashed;
};

enum {
    SIDE_CONNECTED = 0
};

typedef struct {
    uint64_t sent;
    uint64_t received;
} Load;

struct Peer {
    const NodeSpec *spec;   /* NULL in a slot that has no node. */
    double started_seconds; /* Of its latest incarnation. */
    double joined_seconds;
    double left_seconds;
    uint32_t seat; /* In the world's members. */
    OperationId join;
    OperationId crash; /* The one that ended its latest incarnation, or REPAIR. */
    uint32_t index;    /* In the scenario. */

    /* A message touches the rest, from `id` on. */
    NodeId id;
    World *world;
    Incarnation *incarnation; /* The latest. */
    Load messages;
    Load bytes;
    uint32_t host; /* Its number on the network. */
    uint32_t side; /* Messages pass only between nodes on one side. */
    PeerPhase phase;
    bool is_cut_off_alone : 1;
    bool has_crashed : 1;
    bool lacks_power : 1; /* It would be running, but for its host. */
    bool owes_rejoin : 1; /* It was told to rejoin during its departure. */
    bool is_member : 1;   /* From its join's taking effect to its departure's. */
    bool owes_bootstrap : 1;
    bool owes_departure : 1; /* Its deadline fell during its join. */
    bool will_leave : 1;     /* The scenario has a departure for it. */
    Incarnation first_incarnation;
    uint64_t first_runtime[]; /* Of runtime_size bytes. */
};

typedef struct {
    char *blocks;
    size_t block_bytes;
    size_t busy_bytes; /* What a message is likely to touch, from a peer's id on. */
    PerfectHash hash;
    uint32_t *slots; /* By index. */
    uint32_t *hosts; /* By slot, so that a sender need not wait for the receiver's block. */
    uint32_t count;
} PeerTable;

PeerTable peer_table_new(World *world, const WorldPlan *plan);
void peer_table_clear(PeerTable *table);
/* Takes the number of each node's host, by index; for NULL, each node has a host of its own. */
void peer_table_place(PeerTable *table, const uint32_t *hosts);

static inline Peer *peer_in_slot(const PeerTable *table, uint32_t slot)
{
    return (Peer *)(table->blocks + slot * table->block_bytes);
}

/* By index. It fetches a later one, since callers mostly go through them all. */
Peer *peer_at(const PeerTable *table, uint32_t index);
/* The id must be a node's. */
Peer *peer_find(const PeerTable *table, NodeId id);
/* For a node that is about to run. This asks for its block, and does not wait for it. */
void peer_fetch(const PeerTable *table, uint32_t slot);

/* Gives its latest incarnation a runtime. */
void peer_create_node(Peer *peer, const ProtocolSettings *settings);
