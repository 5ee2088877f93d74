/* The options and the counters that the DST's two protocols share. */
#pragma once

#include "ringtree/extended/metrics.h"
#include "ringtree/extended/options.h"

#include <assert.h>
#include <glib.h>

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
    uint32_t follows_sites; /* --groups near. */
    uint32_t seeks_room;    /* --placement room. */
    double repair_seconds;  /* The period of probing; 0 without repair. */
    double timeout_seconds;
    uint32_t tries;
    BroadcastMode broadcast;
    bool has_given_tries;
} DstSettings;

#define DST_BOUNDS_OPTION                                                                          \
    {                                                                                              \
        "bounds", "A,B", "2,4", "Least and most children of a group, with B >= 2A",                \
            SETTING_INTEGER_PAIR, offsetof(DstSettings, least), .least = 2, .most = INT32_MAX      \
    }

/* These two take a DstSettings. */
const char *dst_refuse_bounds(const void *data);
bool dst_has_timeouts(const void *data);

typedef enum {
    TALLY_SPLITS,
    TALLY_MERGES,
    TALLY_TRANSFERS,
} DstTally;

extern const ProtocolCounter DST_TALLIES[];

/* Whether a small group may merge into that sibling. Only a neighbour keeps the sites in order. */
static inline bool dst_may_merge(const DstSettings *settings, uint32_t small, uint32_t host)
{
    return settings->follows_sites ? host + 1 == small || small + 1 == host : host != small;
}

/* How long a node keeps asking before it takes another for dead. */
static inline RetryPolicy dst_retry_policy(const DstSettings *settings)
{
    return (RetryPolicy){settings->timeout_seconds, settings->tries};
}

/* How long a transaction of that scope may stay silent before it counts as cut short. */
static inline double dst_lease_seconds(const DstSettings *settings, uint64_t scope)
{
    enum {
        LEASE_TIMEOUTS = 24,
        LEASE_TIMEOUTS_A_STAGE = 8,
    };
    return settings->timeout_seconds * (double)(LEASE_TIMEOUTS + LEASE_TIMEOUTS_A_STAGE * scope);
}
