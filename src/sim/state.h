/* The inside of a world, shared by the engine's files and by no protocol. */
#pragma once

#include "sim/counters.h"
#include "sim/event_queue.h"
#include "sim/member_ids.h"
#include "sim/packet.h"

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
    uint32_t suspect; /* The position of the member that the last look found at fault. */
    double seconds;   /* NAN until they are. */
} Healing;

/* For an overlay whose joins and departures take turns. */
typedef struct {
    GQueue operations; /* The first has the turn. */
    EventAction pass;  /* Gives it to the next. */
    uint32_t waits;    /* How many did not have it at once. */
} Turns;

typedef struct {
    OperationId operation;
    uint64_t key;
    NodeId owner;
} Answer;

struct World {
    WorldPlan plan;
    Network network;
    EventQueue event_queue;
    GRand *node_random;
    GRand *contact_random;
    GRand *loss_random; /* NULL without losses. */

    PeerTable peers;
    GPtrArray *members;
    MemberIds *member_ids;
    Inspection inspection;
    bool has_new_members; /* Or crashes, since that was taken. */

    GArray *timetable;
    uint32_t timetable_done;
    uint32_t skipped;
    uint32_t founders_pending;
    GPtrArray *early_events; /* EventSpec that came before the bootstrap ended. */
    GSList *early_peers;     /* Newcomers that did, latest first. */
    GHashTable *held_peers;  /* By Peer: a GPtrArray of those that wait for it to join. */
    GHashTable *sides;       /* Their numbers, by name. */
    uint64_t injected_losses;
    uint32_t last_side;
    bool had_duplicates;
    bool shows_arrivals; /* Some observer asks for them. */
    bool was_stopped;    /* By stop_seconds, when something else was due. */
    bool shows_states;
    bool had_rejoin; /* Until then, every node is in its first incarnation. */
    Turns turns;
    Healing healing;
    uint32_t settling_periods;
    bool was_valid; /* One period ago. */
    TimerRegime timer_regime;
    double stop_seconds; /* Nothing happens after it. */
    double longest_timer_seconds;
    double last_ending_seconds;    /* Of an operation. */
    double last_dismissal_seconds; /* Of a member. */

    PacketList packets;
    PacketList own_letters;
    GPtrArray *muted_timers;

    Operations *operations;
    GArray *answers;       /* Not yet judged. */
    GPtrArray *activities; /* By operation; NULL once it has ended and nothing of it is pending. */
    GArray *open_operations; /* OperationId, in no order. */
    uint32_t open_keyed_requests;
    uint32_t own_counter_count;
    uint64_t repeated_deliveries;
    Counters *counters;
    uint64_t *own_counts; /* By counter of the overlay. */
    GPtrArray *observers;
    double next_sample_seconds; /* No observer's comes sooner. */
};

static inline double world_now(const World *world)
{
    const Network *network = &world->network;
    return network->clock != NULL ? *network->clock : network->now(network->context);
}

/* Whether --settle has stopped the run, now that something is due. */
bool world_has_stopped(World *world, double now);
/* 0 without maintenance. */
double world_maintenance_period(const World *world);
Peer *world_peer(const World *world, NodeId id);
/* Whether a disconnection or a reconnection would leave the node where it is. */
bool peer_keeps_side(const Peer *peer, const EventSpec *event);
void world_schedule(World *world, double time, EventAction action, void *data);
/* Tells the network that the event queue has something for that time. */
void world_expect(const World *world, double time);

/*
 * Has an owner compared with the true one. One by one, each search of the members would wait for
 * memory. So answers wait to be judged: call the second before the members change.
 */
void world_note_answer(World *world, OperationId operation, uint64_t key, NodeId owner);
void world_judge_answers(World *world);

/* The members as they are now. Valid until the next call. */
const Inspection *world_take_inspection(World *world);
/* Whether the overlay's checker finds no fault, and how many stale entries. */
bool world_has_valid_tables(World *world, uint64_t *stale);
