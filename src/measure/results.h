/* The files of a result folder. */
#pragma once

#include "engine/world.h"

#define RESULT_FORMAT 1

/*
 * Writes all but the traces, summary.json last. `parameters` holds the run's general options, and
 * gains the overlay's. Returns the summary, which the caller releases, or NULL.
 */
json_t *results_write(World *world, const Verdict *verdict, json_t *parameters, const char *folder,
                      GError **error);

/* Reads summary.json, and refuses a folder that is no result or has a later format. */
json_t *results_read_summary(const char *folder, GError **error);
