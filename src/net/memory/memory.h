/* A network in memory, which delivers messages in a seeded random order and loses none. */
#pragma once

#include "ringtree/extended/workload.h"
#include "sim/world.h"

/* Runs the world to its end. No message takes longer than the given time. */
void memory_run(World *world, double longest_delay_seconds);
/* The same, with the mix's crashes, losses and duplicates; NULL for none. */
void memory_run_with_faults(World *world, double longest_delay_seconds, const FaultMix *mix);
