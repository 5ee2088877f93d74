/* The files of a sweep's folder. `records_visit` reads the tables. */
#pragma once

#define SWEEP_DEFINITION "experiment.ini"
#define SWEEP_RUN_TABLE "runs.csv"
#define SWEEP_MEAN_TABLE "means.csv"
#define SWEEP_DIFFERENCE_TABLE "differences.csv"
#define SWEEP_ORIGIN "origin.json"
#define SWEEP_RUNS "runs"

/* What the column `status` says of a run. */
#define SWEEP_RUN_OK "ok"
#define SWEEP_RUN_INVALID "invalid"
#define SWEEP_RUN_FAILED "failed"
