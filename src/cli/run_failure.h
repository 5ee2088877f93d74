/* Turns what SimGrid said as it gave up into one sentence. */
#pragma once

#include "cli/run_options.h"
#include "scenario/platform/notes.h"

typedef struct {
    const RunOptions *options;
    const PlatformNotes *notes;
    const PlatformSetting *suspect; /* The one that SimGrid was taking, or NULL. */
    const char *staging; /* The folder of the platform's copy, which means nothing to the user. */
} FailureScene;

bool fail_as_simgrid(GError **error, const char *words, const FailureScene *scene);
