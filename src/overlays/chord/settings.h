/* Chord's options. */
#pragma once

#include "ringtree/extended/options.h"

#include <assert.h>
#include <glib.h>

#include "ringtree/extended/request.h"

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
    uint32_t cache;      /* The nodes seen in passing that one keeps to route by. */
    RoundMode maintenance;
    double period_seconds;
    double timeout_seconds;
    uint32_t tries;
    bool has_given_tries;
    BroadcastMode broadcast;
} ChordSettings;

/* Their names, each ending with NULL. */
extern const char *const CHORD_BOOTSTRAPS[];
extern const char *const CHORD_JOINS[];
extern const char *const CHORD_LOOKUPS[];
extern const char *const CHORD_ROUNDS[];

static inline bool chord_is_eager(const ChordSettings *settings)
{
    return settings->join != JOIN_STABILIZE;
}

/* Whether the ring promises that fewer crashes than replicas lose no write and spoil no read. */
static inline bool chord_guards_copies(const ChordSettings *settings)
{
    return settings->replicas > 1 && settings->period_seconds > 0;
}

/* How long to wait for something that takes many messages, such as a forwarded lookup. */
double chord_longest_wait_seconds(const ChordSettings *settings);

/* Fields of the Protocol. */
extern const ProtocolOption CHORD_OPTIONS[];
const char *chord_configure(void *data, const GivenOptions *given);
const char *chord_remedy(const void *settings);
