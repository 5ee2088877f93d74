/* Chord's options. */
#pragma once

#include "node/overlay.h"
#include "node/request.h"
#include "node/timeout.h"

#define CHORD_MOST_SUCCESSORS 1024

typedef enum {
    BOOTSTRAP_CENTRAL,
    BOOTSTRAP_LEADER,
    BOOTSTRAP_CIRCULATE,
} BootstrapMode;

typedef enum {
    JOIN_STABILIZE,
    JOIN_NEWCOMER,
    JOIN_SUCCESSOR,
} JoinMode;

typedef enum {
    LOOKUP_RECURSIVE,
    LOOKUP_BACKTRACK,
    LOOKUP_ITERATIVE,
} LookupMode;

typedef enum {
    ROUND_FULL,
    ROUND_PAPER,
} RoundMode;

typedef struct {
    uint32_t bits;
    BootstrapMode bootstrap;
    JoinMode join;
    LookupMode lookup;
    uint32_t successors; /* 1 in an eager ring. */
    uint32_t replicas;   /* The copies of a key, its owner's included. */
    uint32_t samples;    /* The nodes that a hop chooses among, by distance. */
    RoundMode maintenance;
    double period_seconds;
    Timeout timeout;
    Tries tries;
    bool acknowledges_broadcasts;
} ChordSettings;

/* Their names, each ending with NULL. */
extern const char *const CHORD_BOOTSTRAPS[];
extern const char *const CHORD_JOINS[];
extern const char *const CHORD_LOOKUPS[];
extern const char *const CHORD_ROUNDS[];
extern const OverlayOption CHORD_OPTIONS[];

static inline bool chord_is_eager(const ChordSettings *settings)
{
    return settings->join != JOIN_STABILIZE;
}

/* Whether the ring promises that fewer crashes than replicas lose no write and spoil no read. */
static inline bool chord_guards_copies(const ChordSettings *settings)
{
    return settings->replicas > 1 && settings->period_seconds > 0;
}

static inline RetryPolicy chord_retry_policy(const ChordSettings *settings)
{
    return (RetryPolicy){settings->timeout.seconds, settings->tries.count};
}

/* How long to wait for something that takes many messages, such as a forwarded lookup. */
double chord_longest_wait_seconds(const ChordSettings *settings);

void *chord_configure(const Overlay *overlay, GHashTable *given, GError **error);
void chord_describe(const void *settings, json_t *parameters);
void chord_adapt(void *settings, double round_trip_seconds);
void chord_expect_loss(void *settings, double probability);
const char *chord_remedy(const void *settings);
/* The settings that `chord_describe` wrote. Freed with g_free. */
ChordSettings *chord_settings_read(const json_t *parameters, GError **error);
