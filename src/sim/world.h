/*
 * One simulation, whatever network carries it: the nodes, the scenario's timetable, the bootstrap
 * service and the measurements.
 */
#pragma once

#include "sim/observer.h"
#include "sim/run_record.h"

/* Everything in the plan must outlive the world. A network then runs it. */
World *world_new(const WorldPlan *plan);
void world_free(World *world);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(World, world_free)

/* The rest is for after the run. */
const WorldPlan *world_plan(const World *world);
const Inspection *world_inspection(World *world);
const Operations *world_operations(const World *world);
const Counters *world_counters(const World *world);
/* Joins and events that were due after the horizon. */
uint32_t world_skipped(const World *world);

/* It points into the world. `series` and `known_overlays` are for the caller to fill in. */
RunRecord world_record(World *world);

/* Finds operations that never ended, and repeated deliveries. */
void world_check_operations(const World *world, Verdict *verdict);
/* That, and whatever the overlay checks. */
void world_check(World *world, Verdict *verdict);
