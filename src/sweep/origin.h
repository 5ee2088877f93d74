/* origin.json: the programs and the files that a sweep's figures come from. */
#pragma once

#include "sweep/runs.h"

bool origin_write(const Sweep *sweep, const char *folder, GError **error);
