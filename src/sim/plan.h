/* What one simulation is made from. */
#pragma once

#include "node/overlay.h"

typedef struct World World;
typedef struct Peer Peer;
typedef struct Incarnation Incarnation;

typedef struct {
    const Overlay *overlay;
    void *settings;
    const Scenario *scenario; /* Must have passed the overlay's rules. */
    uint64_t seed;
    double loss; /* The probability for each message. */
    bool deadlines_crash;
    bool skips_healing; /* Measuring it takes time, and the explorer has no use for it. */
} WorldPlan;
