/* What a user must not overlook in a run that has ended. */
#pragma once

#include "sim/run_record.h"

/* Skipped events, crashes, failed operations, and members that a broadcast missed. */
void run_warn_of_losses(const RunRecord *run, double horizon);
/* `path` is that of the events. */
void run_warn_of_late_rejoins(const Scenario *scenario, const char *path);
void run_warn_of_overrun(const json_t *summary, double asked_interval);
/* For a broken run: names the option that mends faults, if there were any and it was off. */
void run_suggest_remedy(const RunRecord *run);
