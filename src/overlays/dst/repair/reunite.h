/*
 * After a partition each side may have made a valid tree of its own, which no probe would notice.
 * So a node asks a member that the bootstrap service names to find whoever stands in its place.
 */
#pragma once

#include "dst/locking/step.h"
#include "dst/path.h"

/* Costs at most one message more than the tree has stages. The node's lock must be free. */
void reunite_locate(const Step *step);
void dst_on_locate(Step *step, const Message *message);
void dst_on_located(Step *step, const Message *message);
