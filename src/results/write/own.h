/* What an overlay adds to a result folder through the public interface. */
#pragma once

#include "sim/run_record.h"

/* Adds its counters and gauges to the summary, with `labels` for them, and writes its tables. */
bool own_results_write(const RunRecord *run, const char *folder, json_t *summary, GError **error);
