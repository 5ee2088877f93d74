/* One of the explorer's schedules, as an overlay draws it. A message takes at most a second there.
 */
#pragma once

#include "ringtree/extended/inspection.h"
#include "ringtree/extended/random.h"

typedef struct Workload Workload;

Random *workload_random(const Workload *workload);

/* Gives an option of `ringtree run`, or gives it another value. */
void workload_option(Workload *workload, const char *name, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* A line of a deployment. */
typedef struct {
    NodeId id;
    NodeId contact;
    double start;
    double deadline; /* It never leaves if that is past the horizon. */
    bool is_founder;
} WorkloadNode;

void workload_add_node(Workload *workload, WorkloadNode node);
uint32_t workload_node_count(const Workload *workload);
/* To read or to change, until the next is added. */
WorkloadNode *workload_node(Workload *workload, uint32_t index);

/* The key, service or side is one word, or NULL. A put gets a value that no other has. */
void workload_add_event(Workload *workload, double time, NodeId node, OperationKind kind,
                        const char *argument);
void workload_set_horizon(Workload *workload, double seconds);

/* The faults that the explorer injects into one schedule, between two times. */
typedef struct {
    double start;
    double end; /* Rejoins and reconnections are over by then too. */
    uint32_t crashes;
    bool crashes_rejoin;
    uint32_t partitions;
    double loss; /* These two are probabilities for each message. */
    double duplication;
    double steady_loss; /* It never stops. The default of --tries allows for it. */
    uint32_t restarts;  /* So many nodes crash and rejoin, one after the other. */
} FaultMix;

/*
 * NULL without `explore --faults`. Otherwise set its times, to end by the horizon. The rest comes
 * drawn at random, and may be changed.
 */
FaultMix *workload_faults(Workload *workload);

/* For audits: what has befallen the members so far. */
typedef struct {
    uint32_t joins;
    uint32_t departures;
    uint32_t crashes;        /* With the departures that found nobody to take over. */
    uint32_t steady_members; /* Those of now that were there all along. */
    double last_crash_seconds;
} Turnover;

Turnover inspection_turnover(const Inspection *inspection);
/* A fault that names the operation, and goes on with the problem, such as "failed". */
void verdict_blame(Verdict *verdict, const Operation *operation, const char *problem);
