/* The options `--timeout` and `--tries`, which overlays share. */
#pragma once

#include "base/error.h"

#define TIMEOUT_OPTION                                                                             \
    {                                                                                              \
        "timeout", "SECONDS", "Wait for an answer (4 round trips, 0.5 at least)"                   \
    }

typedef struct {
    double seconds;
    bool is_given;
} Timeout;

bool timeout_parse(GHashTable *given, Timeout *timeout, GError **error);
/* For an overlay's `adapt`. It keeps a time-out that the user gave. */
void timeout_adapt(Timeout *timeout, double round_trip_seconds);

#define TRIES_OPTION                                                                               \
    {                                                                                              \
        "tries", "N", "Time-outs before a peer counts as dead (1; more with --loss)"               \
    }

typedef struct {
    uint32_t count;
    bool is_given;
} Tries;

bool tries_parse(GHashTable *given, Tries *tries, GError **error);
/* For an overlay's `expect_loss`: enough that a live peer is hardly ever taken for dead. */
void tries_expect_loss(Tries *tries, double probability);
