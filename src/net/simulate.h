/* Runs a world on a SimGrid platform, on the network that the plan names. */
#pragma once

#include "base/progress.h"
#include "net/platform/loaded_platform.h"
#include "sim/world.h"

/* The code of an error whose message is in SimGrid's words, and not yet fit for the user. */
#define FAILURE_FROM_SIMGRID 1

/* SimGrid runs once in a process, and may abort it: call this in a child, and leave by _exit. */
bool simgrid_simulate(World *world, const PlatformPlan *plan, Progress *progress, GError **error);
/* After that: what the model multiplied latencies by, for a message with no payload. */
double simgrid_latency_factor(void);
