/* How broadcasts and searches cover a DST. A scope is the number of rows to pass them along. */
#pragma once

#include "node/traversal.h"

extern const Coverage DST_COVERAGE;
