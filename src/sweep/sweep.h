/* An experiment being carried out in a folder: which runs it needs, and which are done. */
#pragma once

#include "sweep/runs.h"

/* Refuses unreadable inputs before it writes, and a folder that holds anything but a sweep. */
Sweep *sweep_open(const Experiment *experiment, const char *folder, bool prunes, GError **error);
void sweep_free(Sweep *sweep);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sweep, sweep_free)

/*
 * Reads a pending run's outcome and tells the user. If it has none, it stays pending when `excuse`
 * is NULL, and fails for that reason otherwise.
 */
void sweep_collect(Sweep *sweep, Run *run, const char *excuse);

/* Writes the CSV files, and returns STATUS_BROKEN unless every run is ok. */
ExitStatus sweep_finish(Sweep *sweep);
