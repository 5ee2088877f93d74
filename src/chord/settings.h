/* Chord's options. */
#pragma once

#include "overlay/overlay.h"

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

typedef struct {
    uint32_t bits;
    BootstrapMode bootstrap;
    JoinMode join;
    LookupMode lookup;
    uint32_t successors; /* 1 in an eager ring. */
    uint32_t replicas;   /* The copies of a key, its owner's included. */
    double period_seconds;
    double timeout_seconds;
    bool has_given_timeout;
} ChordSettings;

/* Their names, each ending with NULL. */
extern const char *const CHORD_BOOTSTRAPS[];
extern const char *const CHORD_JOINS[];
extern const char *const CHORD_LOOKUPS[];
extern const OverlayOption CHORD_OPTIONS[];

static inline bool chord_is_eager(const ChordSettings *settings)
{
    return settings->join != JOIN_STABILIZE;
}

/* How long to wait for something that takes many messages, such as a forwarded lookup. */
double chord_patience_seconds(const ChordSettings *settings);

void *chord_configure(GHashTable *given, GError **error);
void chord_describe(const void *settings, json_t *parameters);
void chord_adapt(void *settings, double round_trip_seconds);
/* The settings that `chord_describe` wrote. Freed with g_free. */
ChordSettings *chord_settings_read(const json_t *parameters, GError **error);
