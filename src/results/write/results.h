/* Writes the files of a result folder. */
#pragma once

#include "sim/run_record.h"

/*
 * Checks the tables, adding to the verdict, and writes all but the traces, summary.json last.
 * `parameters` holds the run's general options, and gains the overlay's. Returns the summary, which
 * the caller releases, or NULL.
 */
json_t *results_write(const RunRecord *run, Verdict *verdict, json_t *parameters,
                      const char *folder, GError **error);
