/* A short simulation in memory, with the real handlers: describe it, run it, look at the end. */
#pragma once

#include "sim/observer.h"
#include "sim/world.h"

/* The deadline of a node that never leaves. */
#define STAYS 1e12

typedef struct {
    const Protocol *overlay;
    GHashTable *options;
    Scenario *scenario; /* A horizon left at 0 becomes one second past the last cue. */
    uint64_t seed;
    double longest_delay_seconds;
    Observer observer;
    /* Set by story_run. */
    ProtocolSettings *settings;
    World *world;
    Verdict verdict;
} Story;

Story *story_new(const char *protocol);
void story_free(Story *story);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Story, story_free)

/* Takes the options and the scenario of one of the explorer's schedules without faults. */
void story_draw(Story *story, uint64_t seed);
void story_option(Story *story, const char *name, const char *value);
void story_founder(Story *story, NodeId id, double deadline);
void story_join(Story *story, NodeId id, NodeId contact, double start, double deadline);
void story_event(Story *story, double time, NodeId node, OperationKind kind, const char *argument,
                 const char *value);

/* Runs to the end and checks; returns whether the run is valid. */
bool story_run(Story *story);
/* The faults, one a line, for an assertion's message. Valid until the next call. */
const char *story_faults(const Story *story);

/* The nth operation of a kind, in the order of operations.csv. */
const Operation *story_operation(const Story *story, OperationKind kind, uint32_t nth);
uint64_t story_messages(const Story *story, const char *type);
/* A member's state. */
void *story_node(const Story *story, NodeId id);
const Store *story_store(const Story *story, NodeId id);
