/*
 * Whatever watches a run without taking part: traces, logs, time series and the clock of healing.
 * An observer puts nothing on the event queue, so it can neither change a run nor prolong it.
 */
#pragma once

#include "sim/plan.h"

typedef enum {
    FATE_ARRIVED,
    FATE_RANDOM_LOSS,
    FATE_PARTITION,
    FATE_DEAD_RECEIVER,
    FATE_DEAD_SENDER,
    FATE_FAILED_LINK,
    FATE_STOPPED, /* It was on its way when --settle ended the run. */
} Fate;

static inline bool fate_is_loss(Fate fate)
{
    return fate != FATE_ARRIVED && fate != FATE_STOPPED;
}

/* A message whose fate is known. */
typedef struct {
    const Message *message;
    const char *type;
    uint64_t bytes;
    double sent;
    Fate fate;
    double received;
} Passage;

typedef enum {
    NODE_MEMBER,
    NODE_LEFT,
    NODE_RESTARTED, /* It is no member until its join takes effect. */
    NODE_CRASHED,
    NODE_DISCONNECTED,
    NODE_RECONNECTED,
} NodeChangeKind;

/* By kind, ending with NULL. */
extern const char *const NODE_CHANGE_NAMES[];

typedef struct {
    double time;
    NodeId node;
    NodeChangeKind kind;
    const char *side; /* The name of the one to which it is disconnected, if that has one. */
} NodeChange;

/* A node's latest incarnation, as a handler has just left it. */
typedef struct {
    double time;
    NodeId id;
    uint32_t place; /* Among the scenario's nodes. */
    const void *node;
} NodeState;

typedef struct {
    NodeId node;
    double time; /* These two are of the first copy that it took. */
    uint32_t hops;
    uint32_t copies;  /* Of the payload: all that arrived. */
    bool is_newcomer; /* It was no member yet when the broadcast began. */
} Delivery;

/* A broadcast of which nothing is left. */
typedef struct {
    const Operation *operation;
    uint32_t row;               /* From 1, as in operations.csv. */
    const Delivery *deliveries; /* In order, one for each node but the author. */
    uint32_t count;
} Spread;

/* Each callback is optional. */
struct Observer {
    void *context;
    void (*arrived)(void *context, const Passage *passage);
    void (*lost)(void *context, const Passage *passage);
    void (*changed)(void *context, const NodeChange *change);
    void (*handled)(void *context, const NodeState *state);
    void (*spread)(void *context, const Spread *spread);
    /*
     * Sees the world as it stood once all that was due by `time` had happened. Returns the time of
     * its next sample, or INFINITY.
     */
    double (*sample)(void *context, double time);
    double sample_seconds; /* When that is due. */
};

/* Returns the world's own copy. */
Observer *world_observe(World *world, Observer observer);
void observer_move_sample(World *world, Observer *observer, double time);

/* The rest is for the engine. */
void observers_show(const World *world, const Passage *passage);
void observers_show_change(const World *world, NodeId node, NodeChangeKind kind, const char *side);
void observers_show_state(const World *world, const Peer *peer);
void observers_show_spread(const World *world, const Spread *spread);
/* Takes the samples that were due before `time`. Call it before anything changes at that time. */
void observers_catch_up(World *world, double time);
