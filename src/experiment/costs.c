#include "experiment/costs.h"

#include <math.h>

static const struct {
    const char *name;
    const char *noun;
} FAMILIES[FAMILY_COUNT] = {
    [FAMILY_LEAVE_PLAIN] = {"leave_plain", "plain leave"},
    [FAMILY_LEAVE_MERGE] = {"leave_merge", "leave with merges"},
    [FAMILY_LEAVE_TRANSFER] = {"leave_transfer", "leave with a transfer"},
    [FAMILY_ALL] = {"operation", "operation"},
};

typedef struct {
    double start;
    double end;
} Interval;

const char *family_name(Family family)
{
    return FAMILIES[family].name != NULL ? FAMILIES[family].name : kind_name((OperationKind)family);
}

const char *family_noun(Family family)
{
    return FAMILIES[family].noun != NULL ? FAMILIES[family].noun : family_name(family);
}

static void add_known(Sample *sample, double value)
{
    if (!isnan(value)) {
        sample_add(sample, value);
    }
}

static void add_operation(Cost *cost, const OperationRecord *operation)
{
    cost->count++;
    cost->all_messages += operation->messages;
    if (operation->has_failed) {
        cost->failed++;
        return;
    }
    cost->missing += operation->is_missing;
    cost->wrong += operation->is_wrong;
    add_known(&cost->messages, operation->messages);
    add_known(&cost->bytes, operation->bytes);
    add_known(&cost->hops, operation->hops);
    add_known(&cost->timeouts, operation->timeouts);
    add_known(&cost->seconds, operation->end - operation->start);
}

static Family departure_family(const OperationRecord *operation)
{
    if (operation->transfers > 0) {
        return FAMILY_LEAVE_TRANSFER;
    }
    return operation->merges > 0 ? FAMILY_LEAVE_MERGE : FAMILY_LEAVE_PLAIN;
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

Costs costs_of(const GArray *operations, double from_seconds)
{
    Costs costs = {0};
    g_autoptr(GArray) intervals = g_array_new(false, false, sizeof(Interval));
    for (guint i = 0; i < operations->len; i++) {
        const OperationRecord *operation = &g_array_index(operations, OperationRecord, i);
        if (operation->start < from_seconds) {
            continue;
        }
        add_operation(&costs.families[FAMILY_ALL], operation);
        add_operation(&costs.families[operation->kind], operation);
        if (operation->has_failed) {
            continue;
        }
        if (operation->kind == KIND_LEAVE && !isnan(operation->merges)) {
            add_operation(&costs.families[departure_family(operation)], operation);
        }
        const Interval interval = {operation->start, operation->end};
        g_array_append_val(intervals, interval);
    }
    measure_time(&costs, intervals);
    return costs;
}
