#pragma once

#include "sim/inspection.h"

/* What any overlay owes the usual workload, judged from the operations alone. */
void audit_usual_workload(const Inspection *inspection, Verdict *verdict);
