/* The DST's options. */
#pragma once

#include "node/overlay.h"
#include "node/request.h"
#include "node/timeout.h"

typedef enum {
    REPS_BALANCED,
    REPS_RANDOM,
    REPS_NEAREST,
    REPS_POLICY_COUNT,
} RepsPolicy;

typedef struct {
    uint32_t least; /* The thesis's a and b. */
    uint32_t most;
    RepsPolicy reps;
    bool follows_sites;
    double repair_seconds; /* The period of probing; 0 without repair. */
    Timeout timeout;
    bool acknowledges_broadcasts;
} DstSettings;

extern const OverlayOption DST_OPTIONS[];
extern const char *const REPS_NAMES[];

void *dst_configure(const Overlay *overlay, GHashTable *given, GError **error);
void dst_describe(const void *settings, json_t *parameters);
void dst_adapt(void *settings, double round_trip_seconds);
double dst_maintenance_period(const void *settings);
const char *dst_remedy(const void *settings);

/* Whether a small group may merge into that sibling. Only a neighbour keeps the sites in order. */
static inline bool dst_may_merge(const DstSettings *settings, uint32_t small, uint32_t host)
{
    return settings->follows_sites ? host + 1 == small || small + 1 == host : host != small;
}

/* How long a node keeps asking before it takes another for dead. */
RetryPolicy dst_retry_policy(const DstSettings *settings);
/* How long a transaction of that scope may stay silent before it counts as cut short. */
double dst_lease_seconds(const DstSettings *settings, uint64_t scope);
