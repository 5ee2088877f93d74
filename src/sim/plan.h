/* What one simulation is made from. */
#pragma once

#include "node/dispatch.h"
#include "ringtree/extended/metrics.h"
#include "sim/inspection.h"
#include "sim/operations.h"

typedef struct World World;
typedef struct Peer Peer;
typedef struct Incarnation Incarnation;
typedef struct Observer Observer;

typedef struct {
    const Protocol *overlay;
    ProtocolSettings *settings;
    const Scenario *scenario; /* Must have passed the overlay's rules. */
    uint64_t seed;
    double loss; /* The probability for each message. */
    bool deadlines_crash;
    bool skips_healing; /* Measuring it takes time, and the explorer has no use for it. */
    bool has_settle_limit;
    double settle_seconds;       /* The longest that the run then goes on past its horizon. */
    double measure_from_seconds; /* The window lasts from then to the horizon, both included. */
    uint64_t message_bytes;      /* What a message weighs on the network; 0 for its own size. */
} WorldPlan;
