/* Does a sweep's pending runs on this machine. */
#pragma once

#include "sweep/sweep.h"

void local_run(Sweep *sweep, uint32_t jobs);
