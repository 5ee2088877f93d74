/* Does one run of a sweep, the same way on this machine and under Slurm. */
#pragma once

#include "base/error.h"

/*
 * Generates the inputs of the folder's task, simulates, measures and writes the outcome, unless
 * there is one. With `prunes`, only the outcome and the log are kept. A run that fails is an
 * outcome like any other: this fails only when none can be written.
 */
bool worker_run(const char *folder, bool prunes, GError **error);
