/*
 * A survey rebuilds one group. The surveyor asks every node that the group's tables name, holds
 * those that answer, and sends each its new rows. It goes up a stage when they make no valid group.
 */
#pragma once

#include "dst/repair/hold.h"

/* Also asks `witness`, which may be the node itself. It does nothing while a survey holds the node.
 */
void survey_start(const Step *step, uint32_t scope, NodeId witness);
void survey_free(Survey *survey);

void dst_on_survey_answer(Step *step, const Message *message);
void dst_on_survey_check(Step *step, const Message *message);
