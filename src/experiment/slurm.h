/* Does a sweep's pending runs as Slurm job arrays, one array after another. */
#pragma once

#include "experiment/sweep.h"

typedef struct {
    const char *const *options; /* For sbatch, ending with NULL. */
    uint32_t jobs;              /* The most that run at once, or 0 to leave that to the cluster. */
    uint32_t array_limit;
} SlurmPlan;

/* Asks the cluster how many tasks an array may have. */
bool slurm_array_limit(uint32_t *limit, GError **error);

/* Waits for the jobs. Fails if sbatch refuses an array; a job that fails is only a failed run. */
bool slurm_run(Sweep *sweep, const SlurmPlan *plan, GError **error);
