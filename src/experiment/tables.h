/* A sweep's CSV files. They depend on neither the order nor the place in which runs were done. */
#pragma once

#include "experiment/sweep.h"

/* runs.csv, means.csv, and runs/index.csv, which names each run's folder. */
bool tables_write(Sweep *sweep, GError **error);
