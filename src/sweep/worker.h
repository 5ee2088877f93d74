/* Does one run of a sweep, the same way on this machine and under Slurm. */
#pragma once

#include "sweep/task.h"

/*
 * Generates the inputs of the folder's task, simulates, measures and writes the outcome, unless
 * there is one. With `prunes`, only the outcome and the log are kept. A run that fails is an
 * outcome like any other: this fails only when none can be written.
 */
bool worker_run(const char *folder, bool prunes, GError **error);

/*
 * Gives a pending run its outcome from the result of a finished one, in a folder beside its own,
 * that differs only in [measure]. False if that result is gone, or has no such window.
 */
bool worker_measure_again(const Task *task, const char *folder, const char *finished);
