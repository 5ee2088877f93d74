#include "results/read/costs.h"

#include <math.h>

typedef struct {
    double start;
    double end;
} Interval;

static void add_operation(Cost *cost, const OperationRecord *operation)
{
    cost->count++;
    cost->failed += operation->has_failed;
    cost->missing += !operation->has_failed && operation->is_missing;
    cost->wrong += !operation->has_failed && operation->is_wrong;
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++) {
        const double value = operation->measures[measure];
        if (isnan(value)) {
            continue;
        }
        cost->totals[measure] = value + (isnan(cost->totals[measure]) ? 0 : cost->totals[measure]);
        if (!operation->has_failed) {
            sample_add(&cost->samples[measure], value);
        }
    }
}

/* The family of its variant, or of its kind if it has none or never got far enough to tell. */
static uint32_t narrowest_family(const RunData *run, const OperationRecord *operation)
{
    return operation->variant == NULL || operation->has_failed
               ? operation->kind
               : KIND_COUNT + (uint32_t)(operation->variant - run->variants);
}

static int compare_starts(const void *left, const void *right)
{
    const Interval *first = left;
    const Interval *second = right;
    return (first->start > second->start) - (first->start < second->start);
}

static void measure_time(Costs *costs, GArray *intervals)
{
    g_array_sort(intervals, compare_starts);
    double covered_until = 0;
    for (guint i = 0; i < intervals->len; i++) {
        const Interval *interval = &g_array_index(intervals, Interval, i);
        costs->busy_seconds += fmax(0, interval->end - fmax(interval->start, covered_until));
        covered_until = fmax(covered_until, interval->end);
        costs->span_seconds = covered_until - g_array_index(intervals, Interval, 0).start;
    }
}

static Costs *costs_new(const OperationVariant *variants)
{
    uint32_t variant_count = 0;
    while (variants != NULL && variants[variant_count].name != NULL) {
        variant_count++;
    }
    const uint32_t count = KIND_COUNT + variant_count + 1;
    Costs *costs = g_malloc0(sizeof(Costs) + count * sizeof(Cost));
    costs->count = count;
    for (OperationKind kind = 0; kind < KIND_COUNT; kind++) {
        costs->families[kind] = (Cost){.name = kind_name(kind), .noun = kind_name(kind)};
    }
    for (uint32_t i = 0; i < variant_count; i++) {
        costs->families[KIND_COUNT + i] =
            (Cost){.name = variants[i].name, .noun = variants[i].noun};
    }
    costs->all = &costs->families[count - 1];
    *costs->all = (Cost){.name = FAMILY_OF_ALL, .noun = FAMILY_OF_ALL};
    for (uint32_t i = 0; i < count; i++) {
        for (Measure measure = 0; measure < MEASURE_COUNT; measure++) {
            costs->families[i].totals[measure] = NAN;
        }
    }
    return costs;
}

Costs *costs_of(const RunData *run, double from_seconds)
{
    Costs *costs = costs_new(run->variants);
    costs->run = run;
    costs->from_seconds = from_seconds;
    g_autoptr(GArray) intervals = g_array_new(false, false, sizeof(Interval));
    for (guint i = 0; i < run->operations->len; i++) {
        const OperationRecord *operation = &g_array_index(run->operations, OperationRecord, i);
        if (operation->start < from_seconds) {
            continue;
        }
        add_operation(costs->all, operation);
        add_operation(&costs->families[operation->kind], operation);
        if (narrowest_family(run, operation) != operation->kind) {
            add_operation(&costs->families[narrowest_family(run, operation)], operation);
        }
        if (!operation->has_failed) {
            const Interval interval = {operation->start, operation->end};
            g_array_append_val(intervals, interval);
        }
    }
    measure_time(costs, intervals);
    return costs;
}

void costs_free(Costs *costs)
{
    g_free(costs);
}

GArray *costs_values(const Costs *costs, uint32_t family, Measure measure)
{
    const RunData *run = costs->run;
    const uint64_t count = costs->families[family].samples[measure].count;
    GArray *values = g_array_sized_new(false, false, sizeof(double), (guint)count);
    for (guint i = 0; count > 0 && i < run->operations->len; i++) {
        const OperationRecord *operation = &g_array_index(run->operations, OperationRecord, i);
        if ((family == costs->count - 1 || family == operation->kind ||
             family == narrowest_family(run, operation)) &&
            operation->start >= costs->from_seconds && !operation->has_failed &&
            !isnan(operation->measures[measure])) {
            g_array_append_val(values, operation->measures[measure]);
        }
    }
    g_assert(values->len == count);
    return values;
}

Percentiles costs_percentiles(const Costs *costs, uint32_t family, Measure measure)
{
    g_autoptr(GArray) values = costs_values(costs, family, measure);
    return percentiles_of((double *)values->data, values->len);
}
