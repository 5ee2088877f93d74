/* After a split, each predecessor needs a representative in the other half. */
#pragma once

#include "dst/locking/step.h"

/*
 * Sends `connect_split_groups` to each, and empties the lists. The nodes around a join's highest
 * split hear of it last, in a message that also `releases` them.
 */
void connections_send(Step *step, Connections *connections, bool releases);
