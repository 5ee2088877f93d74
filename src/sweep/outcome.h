/* What became of one run of a sweep. Its file appears whole or not at all, and marks the run done.
 */
#pragma once

#include "base/error.h"

#include <jansson.h>

typedef enum {
    RUN_OK,
    RUN_INVALID, /* It ended with a broken invariant. Doing it again would change nothing. */
    RUN_FAILED,  /* It was refused, or killed. The next sweep tries it again. */
    RUN_PENDING,
} RunStatus;

typedef struct {
    RunStatus status;
    char *reason;    /* Unless it is ok. */
    json_t *metrics; /* Unless it failed. */
    char *simgrid;   /* Its version, or NULL. */
} RunOutcome;

const char *run_status_name(RunStatus status);

/* RUN_PENDING when the folder has no readable outcome. */
RunOutcome outcome_read(const char *folder);
bool outcome_write(const RunOutcome *outcome, const char *folder, GError **error);
void outcome_forget(const char *folder);
void outcome_clear(RunOutcome *outcome);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RunOutcome, outcome_clear)
