/* Runs a protocol on one schedule, and judges the outcome. */
#pragma once

#include "explore/schedule.h"
#include "sim/inspection.h"

#include <stdio.h>

/* Kept up to date during a run, so that it is of use after one that aborts. */
typedef struct {
    uint64_t messages;
    Victim victims[MOST_INJECTIONS];
} RunProgress;

/* With a log, tells the schedule, every message and every outcome there. */
void explore_run(const Schedule *schedule, FILE *log, RunProgress *progress, Verdict *verdict);
/* Draws the schedule of a seed, and runs it. Returns the number of messages. */
uint64_t explore_seed(const Protocol *protocol, uint64_t seed, bool has_faults, Verdict *verdict);
