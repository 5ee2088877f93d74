/* The metrics that each family of operations has, named FAMILY_STATISTIC. */
#pragma once

#include "results/read/costs.h"
#include "results/views.h"

#define SECONDS_QUANTITY "Simulated time (s)"

/* Appends the family's Metrics, whose texts last for good. */
void family_metrics_list(GArray *metrics, const char *name, const char *noun, bool is_original);
/* Sets those that apply. */
void family_metrics_measure(json_t *metrics, const Costs *costs, uint32_t family);
