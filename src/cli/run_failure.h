/* Turns what SimGrid said as it gave up into one sentence. */
#pragma once

#include "cli/run_options.h"

/* `workshop` is the folder of the platform's copy, which means nothing to the user. */
bool fail_as_simgrid(GError **error, const char *words, const RunOptions *options,
                     const char *workshop);
