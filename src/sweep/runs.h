/* The runs of a sweep, and what became of each. */
#pragma once

#include "base/progress.h"
#include "results/read/sweep_folder.h"
#include "sweep/definition/experiment.h"
#include "sweep/outcome.h"

typedef struct {
    const Point *point;
    const Task *task;
    uint32_t round; /* The seed's place in its list. */
    char *fingerprint;
    char *folder;
    RunOutcome outcome;
} Run;

typedef struct {
    const Experiment *experiment;
    char *folder; /* Absolute. */
    bool prunes;
    int lock;
    GPtrArray *runs;    /* Run, by point and then by seed. */
    GPtrArray *pending; /* Those left to do, in the order in which to start them. */
    uint32_t finished;  /* Among the pending. */
    Progress progress;
} Sweep;
