/* One call of `sbatch --wait`, and what its output says became of the job. */
#pragma once

#include "base/error.h"

typedef enum {
    SBATCH_ENDED,    /* The job was accepted, and has ended, well or not. */
    SBATCH_REFUSED,  /* The user has seen why. */
    SBATCH_TOO_MANY, /* Refused for a limit that a smaller array may meet. */
} SbatchAnswer;

/* Called twice a second while sbatch waits, and once after. Returns whether a task has ended. */
typedef bool (*SbatchPoll)(void *context);

/* Runs sbatch in the folder, and passes its errors on. Fails only if it cannot be started. */
bool sbatch_run(const char *const *arguments, const char *folder, SbatchPoll poll, void *context,
                SbatchAnswer *answer, GError **error);
