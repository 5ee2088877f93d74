#pragma once

#include "node/overlay.h"

/* What any overlay owes a scenario of workload.h, judged from the operations alone. */
void plugin_audit(const void *data, const Census *census, const Operations *operations,
                  Verdict *verdict);
