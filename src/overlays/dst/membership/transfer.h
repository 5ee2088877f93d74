/* When no sibling has room for a small group, a neighbour gives it children instead. */
#pragma once

#include "dst/locking/step.h"

/* Only a fault leaves a group other than the root without a sibling. */
bool transfer_has_donor(const Table *table, uint32_t stage);
/* In the parent: the left neighbour, or the right one for a group that is first. */
uint32_t transfer_donor_position(const Table *table, uint32_t stage);

/* At the node that runs merge_request. */
void dst_start_transfer(Step *step);

void dst_on_add_bro_array(Step *step, const Message *message);
void dst_on_transfer(Step *step, const Message *message);
void dst_on_cut_node(Step *step, const Message *message);
void dst_on_update_upper_stage(Step *step, const Message *message);
