/* After a departure, a group with too few children merges into a sibling that has room. */
#pragma once

#include "dst/locking/step.h"

void dst_on_merge_request(Step *step, const Message *message);
void dst_on_get_size(Step *step, const Message *message);
void dst_on_merge(Step *step, const Message *message);
void dst_on_clean_upper_stage(Step *step, const Message *message);
