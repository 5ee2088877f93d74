/*
 * Draws the explorer's schedules. Unless the overlay has its own, each is a time of trouble. Some
 * go on with a pause in which the overlay must heal, and then requests that must all go right.
 */
#pragma once

#include "explore/schedule.h"
#include "ringtree/extended/workload.h"

/* The key and the service that only those last requests use. */
#define CALM_NAME "calm"

/* How long an overlay may take to make good a fault. */
double workload_healing_seconds(const ProtocolSettings *settings);

Schedule *workload_draw(const Protocol *protocol, uint64_t seed, bool has_faults);
