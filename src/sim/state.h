/* The inside of a world, shared by the engine's files and by no protocol. */
#pragma once

#include "base/prefetch.h"
#include "ringtree/extended/id_table.h"
#include "sim/counters.h"
#include "sim/event_queue.h"
#include "sim/member_ids.h"
#include "sim/packet.h"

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

/* What the engine knows of a node. All that a message needs lies in its first cache line. */
struct Peer {
    _Alignas(CACHE_LINE_BYTES) NodeId id;
    World *world;
    Incarnation *incarnation; /* The latest. */
    Incarnation first_incarnation;
    uint32_t index;
    uint32_t side; /* Messages pass only between nodes on one side. */
    const NodeSpec *spec;
    PeerPhase phase;
    bool has_crashed;
    bool lacks_power; /* It would be running, but for its host. */
    bool owes_rejoin; /* It was told to rejoin during its departure. */
    bool is_member;   /* From its join's taking effect to its departure's. */
    bool owes_bootstrap;
    bool owes_departure; /* Its deadline fell during its join. */
    bool will_leave;     /* The scenario has a departure for it. */
    uint32_t seat;       /* In the world's members. */
    OperationId join;
    OperationId crash;              /* The one that ended its latest incarnation, or REPAIR. */
    const EventSpec *disconnection; /* The one in force, or NULL. */
    double started_seconds;         /* Of its latest incarnation. */
    double joined_seconds;
    double left_seconds;
    GSList *held_peers; /* Those that wait for it to join, latest first. */
};

struct Port {
    World *world;
    Incarnation *incarnation;
    OperationId operation;
};

typedef enum {
    TIMERS_ALL,
    TIMERS_WITHOUT_MAINTENANCE,
    TIMERS_NONE,
} TimerRegime;

/* How long the tables take to become valid after the last fault. */
typedef struct {
    bool had_fault;
    Observer *observer; /* NULL if the plan skips healing. */
    GArray *planned;    /* The scenario's crashes and partitions. */
    guint certain;      /* One of them that was certain to take effect, at the last fault. */
    double last_fault_seconds;
    double last_rejoin_seconds; /* Planned too, but a fault only if its node has crashed. */
    double first_look_seconds;
    double seconds; /* NAN until they are. */
} Healing;

/* For an overlay whose joins and departures take turns. */
typedef struct {
    GQueue operations; /* The first has the turn. */
    EventAction pass;  /* Gives it to the next. */
    uint32_t waits;    /* How many did not have it at once. */
} Turns;

struct World {
    WorldPlan plan;
    Network network;
    EventQueue event_queue;
    GRand *node_random;
    GRand *contact_random;
    GRand *loss_random; /* NULL without losses. */

    Peer *peers;
    uint32_t peer_count;
    IdTable places;     /* In `peers`. */
    const void **hints; /* Each node's state, by slot of that table: see world_approach. */
    GPtrArray *members;
    MemberIds *member_ids;
    Inspection inspection;

    GArray *timetable;
    uint32_t timetable_done;
    uint32_t skipped;
    uint32_t founders_pending;
    GPtrArray *early_events; /* EventSpec that came before the bootstrap ended. */
    GSList *early_peers;     /* Newcomers that did, latest first. */
    GHashTable *sides;       /* Their numbers, by name. */
    uint32_t last_side;
    uint64_t injected_losses;
    bool had_duplicates;
    bool shows_arrivals; /* Some observer asks for them. */
    bool was_stopped;    /* By stop_seconds, when something else was due. */
    bool had_rejoin;     /* Until then, every node is in its first incarnation. */
    Turns turns;
    Healing healing;
    uint32_t settling_periods;
    bool was_valid; /* One period ago. */
    TimerRegime timer_regime;
    double stop_seconds; /* Nothing happens after it. */
    double longest_timer_seconds;
    double last_ending_seconds;    /* Of an operation. */
    double last_dismissal_seconds; /* Of a member. */

    GQueue packets;
    GQueue timers;
    GQueue own_letters;

    Operations *operations;
    GPtrArray *activities; /* By operation; NULL once it has ended and nothing of it is pending. */
    GHashTable *open_operations;
    uint32_t open_keyed_requests;
    uint32_t own_counter_count;
    uint64_t repeated_deliveries;
    Counters *counters;
    uint64_t *own_counts; /* By counter of the overlay. */
    GPtrArray *observers;
    bool shows_states;
    double next_sample_seconds; /* No observer's comes sooner. */
};

double world_now(const World *world);
/* Whether --settle has stopped the run, now that something is due. */
bool world_has_stopped(World *world, double now);
/* 0 without maintenance. */
double world_maintenance_period(const World *world);
uint32_t world_place(const World *world, NodeId id);
Peer *world_peer(const World *world, NodeId id);
/*
 * As world_place, for a node that is about to run. Waiting for memory is most of a message's cost,
 * so this asks at once for all that the node will touch.
 */
uint32_t world_approach(const World *world, NodeId id);
void world_create_node(Peer *peer);
/* Whether a disconnection or a reconnection would leave the node where it is. */
bool peer_keeps_side(const Peer *peer, const EventSpec *event);
QueuedEvent *world_schedule(World *world, double time, EventAction action, void *data);

/* The members as they are now. Valid until the next call. */
const Inspection *world_take_inspection(World *world);
/* Whether the overlay's checker finds no fault, and how many stale entries. */
bool world_has_valid_tables(World *world, uint64_t *stale);
