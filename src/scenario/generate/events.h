/* Makes a workload in four phases: offers, puts, faults, then all requests in a random order. */
#pragma once

#include "scenario/deployment.h"

typedef enum {
    ARRIVALS_EVEN,
    ARRIVALS_POISSON,
} Arrivals;

typedef struct {
    uint64_t seed;
    Timing timing;
    double start; /* NAN for a pause after the last join or departure. */
    double rate;  /* NAN for one a second, or as many as it takes to end in time. */
    Arrivals arrivals;
    double pause;
    uint64_t lookups;
    bool has_opposite_keys;
    uint64_t stores;
    uint64_t bits; /* Of numeric keys; 0 for text keys, which suit any ring. */
    uint64_t broadcasts;
    uint64_t broadcast_bytes;
    bool gives_broadcast_bytes;
    uint64_t searches;
    uint64_t services;
    double share;
    uint64_t crashes;
    double crash_fraction;
    double crash_time; /* NAN for the crashes' own phase. */
    double crash_spread;
    double rejoin_after;   /* NAN for never. */
    double partition;      /* The share of the members that is cut off. */
    double partition_time; /* NAN for the crashes' phase. */
    double partition_length;
} EventsPlan;

/* What can be told without the deployment. */
bool events_plan_check(const EventsPlan *plan, GError **error);
bool generate_events(const EventsPlan *plan, const char *deployment_path, GString *text,
                     GError **error);
