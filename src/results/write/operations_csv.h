/* operations.csv. */
#pragma once

#include "sim/run_record.h"

bool operations_csv_write(const RunRecord *run, const char *folder, GError **error);
