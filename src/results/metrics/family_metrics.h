/* The metrics that each family of operations has, named FAMILY_STATISTIC. */
#pragma once

#include "results/read/costs.h"
#include "results/views.h"

#define SECONDS_QUANTITY "Simulated time (s)"

/* Appends the family's Metrics, whose texts last for good. */
void family_metrics_list(GArray *metrics, const char *name, const char *noun, bool is_original);
/* What a metric's name says of the operations behind it. */
typedef struct {
    size_t family_length; /* Of the start of the name; 0 if it ends as no family's metric does. */
    bool omits_failed;
    bool is_cost; /* Operations that do less, or do it wrong, may lower it. */
} FamilyMetric;

FamilyMetric family_metrics_parse(const char *name);
/* Sets those that apply. */
void family_metrics_measure(json_t *metrics, const Costs *costs, uint32_t family);
