/* When each broadcast reached each node: deliveries.csv, and its figures for summary.json. */
#pragma once

#include "base/error.h"
#include "sim/observer.h"

#include <jansson.h>

typedef struct Deliveries Deliveries;

/* The figures are of the broadcasts that start at `from_seconds` or later. No folder, no file. */
Deliveries *deliveries_open(const char *folder, double from_seconds, GError **error);
Observer deliveries_observer(Deliveries *deliveries);
/* Closes the file and frees the rest. `figures` is NULL if the window had no broadcast. */
bool deliveries_close(Deliveries *deliveries, json_t **figures, GError **error);
