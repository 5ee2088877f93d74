/* What one simulation is made from. */
#pragma once

#include "node/overlay.h"

typedef struct World World;
typedef struct Peer Peer;
typedef struct Incarnation Incarnation;
typedef struct Observer Observer;

/* An overlay's own columns of series.csv. */
typedef struct {
    const char *const *names; /* Ends with NULL, or is NULL. */
    /* Sets a value for each name at the end of a slot. One that is left NAN gives an empty cell. */
    void (*take)(const void *settings, const Census *census, double *values);
} OverlaySamples;

typedef struct {
    const Overlay *overlay;
    void *settings;
    const Scenario *scenario; /* Must have passed the overlay's rules. */
    uint64_t seed;
    double loss; /* The probability for each message. */
    bool deadlines_crash;
    bool skips_healing; /* Measuring it takes time, and the explorer has no use for it. */
    bool has_settle_limit;
    double settle_seconds;       /* The longest that the run then goes on past its horizon. */
    double measure_from_seconds; /* The window lasts from then to the horizon, both included. */
    uint64_t message_bytes;      /* What a message weighs on the network; 0 for its own size. */
    OverlaySamples samples;
} WorldPlan;
