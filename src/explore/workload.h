/*
 * Draws the explorer's scenarios. Unless the overlay has its own, each is a time of trouble, a
 * pause in which the overlay must heal, and then requests that must all go right.
 */
#pragma once

#include "node/settings.h"
#include "ringtree/extended/workload.h"

/* The key and the service that only those last requests use. */
#define CALM_NAME "calm"

/* When they begin. */
double workload_calm_seconds(const ProtocolSettings *settings);

/* Fills in the options and the scenario. `faults` may be NULL. */
void workload_draw(const Protocol *protocol, Random *random, GHashTable *given, Scenario *scenario,
                   FaultMix *faults);
