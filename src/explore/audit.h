#pragma once

#include "explore/schedule.h"
#include "sim/inspection.h"

/*
 * What any overlay owes the usual workload, judged from the operations and the stores alone.
 * `had_stray_losses`: some message was lost otherwise than to a partition or a dead receiver.
 */
void audit_usual_workload(const Schedule *schedule, const Inspection *inspection,
                          bool had_stray_losses, Verdict *verdict);
