/*
 * When a run ends. Past the horizon, maintenance goes on until every operation has ended and the
 * tables are valid, for a bounded number of periods. Then timers fall silent, and the network
 * drains. With --settle the run may be stopped sooner: no handler runs after that.
 */
#pragma once

#include "sim/state.h"

/* Call it once the scenario has been played to its end. */
void ending_begin(World *world);
/* Whether a timer of this operation must do nothing. */
bool ending_mutes(World *world, OperationId operation);
/* Nothing that counts can happen any more, though muted timers may still move the clock. */
bool ending_is_over(const World *world);
/* Takes the last samples, once the network has drained. */
void ending_finish(World *world);
