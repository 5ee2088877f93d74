/* Measures the time from the last fault to valid tables, by looking at them ever less often. */
#pragma once

#include "sim/state.h"

void healing_begin(World *world);
/* The scenario holds this, in time order. `event` is NULL for a deadline. */
void healing_note_plan(Peer *peer, double time, OperationKind kind, const EventSpec *event);
/* A running node has just crashed, rejoined, or been disconnected or reconnected. */
void healing_note_fault(World *world);
/* The tables have been found valid at that time, with no stale entry. */
void healing_note_valid_tables(World *world, double time);
