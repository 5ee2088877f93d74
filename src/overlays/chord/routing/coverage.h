/* How broadcasts and searches spread over a ring. */
#pragma once

#include "node/traversal.h"

extern const Coverage CHORD_COVERAGE;
