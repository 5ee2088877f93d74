/* A full group splits: children at even positions stay, the others form a new, last sibling. */
#pragma once

#include "dst/locking/step.h"

/* At the leader, which holds the locks. */
void dst_broadcast_split(Step *step, uint32_t stage);

void dst_on_split(Step *step, const Message *message);
void dst_on_hand_over(Step *step, const Message *message);
void dst_on_connect_split_groups(Step *step, const Message *message);
