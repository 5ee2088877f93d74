/* Does a sweep's pending runs on this machine. */
#pragma once

#include "experiment/sweep.h"

void local_run(Sweep *sweep, uint32_t jobs);
