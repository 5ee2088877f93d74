/* Does a sweep's pending runs as Slurm job arrays, one array after another. */
#pragma once

#include "sweep/sweep.h"

typedef struct {
    const char *const *options;  /* For sbatch, ending with NULL. */
    uint32_t jobs;               /* The most that run at once, or 0 to leave that to the cluster. */
    uint32_t array_limit;        /* The most tasks in one array. */
    double outcome_wait_seconds; /* For outcomes that a network file system shows late. */
} SlurmPlan;

/* Lowers the plan's array limit to what the cluster's configuration allows. */
bool slurm_fit_plan(SlurmPlan *plan, GError **error);

/*
 * Waits for the jobs, and halves an array that is over a limit on submitted jobs. Fails if sbatch
 * refuses one for good; a job that fails is only a failed run.
 */
bool slurm_run(Sweep *sweep, const SlurmPlan *plan, GError **error);
