/* A sweep's CSV files. They depend on neither the order nor the place in which runs were done. */
#pragma once

#include "sweep/runs.h"

/*
 * runs.csv, means.csv, the experiment's copy and origin, and runs/index.csv, which names each run's
 * folder. On failure the earlier ones stay. On success an earlier report goes, as it would show
 * other figures.
 */
bool tables_write(Sweep *sweep, GError **error);
