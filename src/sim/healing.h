/* Measures the time from the last fault to valid tables, by looking at them ever less often. */
#pragma once

#include "sim/state.h"

/* A node has just crashed, rejoined, or been disconnected or reconnected. */
void healing_note_fault(World *world);
/* The tables have just been found valid, with no stale entry. */
void healing_note_valid_tables(World *world);
