/* Refuses a run that the kernel would only kill later. */
#pragma once

#include "scenario/platform.h"

bool run_memory_check(const Platform *platform, const char *deployment_path,
                      const Scenario *scenario, GError **error);
