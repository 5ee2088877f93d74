/* Finds another representative for a child, in place of one that is dead or has moved. */
#pragma once

#include "dst/locking/step.h"

/* Asks members of the group one by one, and surveys it if none can help. It locks nothing. */
void replace_start(const Step *step, uint32_t stage, uint32_t position);
bool replace_is_under_way(const DstNode *node);
void dst_on_find_rep(Step *step, const Message *message);
