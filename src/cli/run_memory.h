/* Refuses a run that the kernel would only kill later. */
#pragma once

#include "cli/run_options.h"
#include "scenario/platform/platform.h"

bool run_memory_check(const Platform *platform, const RunOptions *options, const Scenario *scenario,
                      GError **error);

/* Speeds up a large run on --network delay. Call it in the process that will simulate. */
void run_memory_prepare(const Scenario *scenario);
