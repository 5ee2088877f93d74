#include "sweep/point_runs.h"

#include "results/metrics/family_metrics.h"
#include "results/read/sweep_folder.h"
#include "sweep/metrics.h"

#include <math.h>
#include <string.h>

static void clear_run(void *run)
{
    json_decref(((RunFigures *)run)->metrics);
}

static void free_point(void *data)
{
    PointRuns *point = data;
    g_strfreev(point->values);
    g_array_unref(point->runs);
    g_free(point);
}

GPtrArray *point_runs_new(void)
{
    return g_ptr_array_new_with_free_func(free_point);
}

void point_runs_add(GPtrArray *points, char *const *values, RunFigures run)
{
    PointRuns *point = points->len > 0 ? points->pdata[points->len - 1] : NULL;
    if (point == NULL ||
        !g_strv_equal((const char *const *)point->values, (const char *const *)values)) {
        point = g_new(PointRuns, 1);
        *point = (PointRuns){g_strdupv((GStrv)values), g_array_new(false, false, sizeof run)};
        g_array_set_clear_func(point->runs, clear_run);
        g_ptr_array_add(points, point);
    }
    json_incref(run.metrics);
    g_array_append_val(point->runs, run);
}

typedef struct {
    const Experiment *experiment;
    GPtrArray *points;
} Reading;

/* A metric's column gains a final _ if a parameter has its name, and no metric ends so. */
static json_t *read_metrics(const Experiment *experiment, const CsvReader *row)
{
    json_t *metrics = json_object();
    const char *const *columns = csv_columns(row);
    for (uint32_t i = 0; columns[i] != NULL; i++) {
        const char *cell = csv_cell_at(row, i);
        char *end = NULL;
        const double value = g_ascii_strtod(cell, &end);
        size_t length = strlen(columns[i]);
        while (length > 0 && columns[i][length - 1] == '_') {
            length--;
        }
        if (end != cell && *end == '\0' && name_position(experiment->columns, columns[i]) < 0) {
            g_autofree char *name = g_strndup(columns[i], length);
            json_object_set_new(metrics, name, json_real(value));
        }
    }
    return metrics;
}

static bool read_run(void *context, const CsvReader *row, GError **error)
{
    const Reading *reading = context;
    char *const *columns = reading->experiment->columns;
    g_autofree char **values = g_new0(char *, g_strv_length((GStrv)columns) + 1);
    for (guint i = 0; columns[i] != NULL; i++) {
        values[i] = (char *)csv_cell(row, columns[i]);
        if (values[i] == NULL) {
            return fail_at(error, csv_path(row), 1,
                           "the column '%s' is missing; run the sweep again", columns[i]);
        }
    }
    const char *status = csv_cell(row, "status");
    RunFigures run = {.status = g_str_equal(status, SWEEP_RUN_OK)        ? RUN_OK
                                : g_str_equal(status, SWEEP_RUN_INVALID) ? RUN_INVALID
                                                                         : RUN_FAILED};
    if (!records_id(row, "seed", &run.seed, error)) {
        return false;
    }
    json_auto_t *metrics = run.status != RUN_FAILED ? read_metrics(reading->experiment, row) : NULL;
    run.metrics = metrics;
    point_runs_add(reading->points, values, run);
    return true;
}

GPtrArray *point_runs_read(const Experiment *experiment, const char *folder, GError **error)
{
    static const char *const COLUMNS[] = {"seed", "status", NULL};
    g_autoptr(GPtrArray) points = point_runs_new();
    return records_visit(folder, SWEEP_RUN_TABLE, COLUMNS, read_run, &(Reading){experiment, points},
                         error)
               ? g_steal_pointer(&points)
               : NULL;
}

static const RunFigures *run_at(const PointRuns *point, guint index)
{
    return &g_array_index(point->runs, RunFigures, index);
}

char *point_runs_describe(const Experiment *experiment, const PointRuns *point)
{
    GString *name = g_string_new(NULL);
    for (guint i = 0; point->values[i] != NULL; i++) {
        if (point->values[i][0] != '\0') {
            g_string_append_printf(name, "%s%s=%s", name->len > 0 ? " " : "",
                                   experiment->columns[i], point->values[i]);
        }
    }
    return g_string_free(name, false);
}

uint32_t point_runs_count(const PointRuns *point, RunStatus status)
{
    uint32_t count = 0;
    for (guint i = 0; i < point->runs->len; i++) {
        count += run_at(point, i)->status == status;
    }
    return count;
}

double run_figure(const RunFigures *run, const char *metric)
{
    const json_t *value = json_object_get(run->metrics, metric);
    return value != NULL ? json_number_value(value) : NAN;
}

/* Over the runs that have the metric FAMILY_ENDING. */
static Sample sample_of(const PointRuns *point, const char *family, const char *ending)
{
    g_autofree char *metric = g_strconcat(family, ending, NULL);
    Sample sample = {0};
    for (guint i = 0; i < point->runs->len; i++) {
        const double value = run_figure(run_at(point, i), metric);
        if (!isnan(value)) {
            sample_add(&sample, value);
        }
    }
    return sample;
}

Caveats point_runs_caveats(const PointRuns *point, const Metric *metric)
{
    static const char *const WHOLE_RUN[] = {"messages", "bytes", "maintenance_messages",
                                            "repair_messages", NULL};
    Caveats caveats = {
        point->runs->len - point_runs_count(point, RUN_FAILED), 0, NAN, NAN, NAN, NAN};
    const uint64_t counted = sample_of(point, metric->name, "").count;
    const bool is_delivery = g_str_has_prefix(metric->name, DELIVERY_PREFIX);
    const FamilyMetric parsed =
        is_delivery ? (FamilyMetric){.omits_failed = true,
                                     .is_cost = !g_str_has_suffix(metric->name, "_reach_percent")}
                    : family_metrics_parse(metric->name);
    g_autofree char *family = is_delivery ? g_strdup(kind_name(KIND_BROADCAST))
                                          : g_strndup(metric->name, parsed.family_length);
    const double operations = sample_of(point, family, "_count").sum;
    const double failed = sample_of(point, family, "_failed").sum;
    if (operations > 0 && parsed.omits_failed) {
        caveats.failed_percent = 100 * failed / operations;
    }
    if (operations > 0 && parsed.is_cost) {
        caveats.wrong_percent = 100 * sample_of(point, family, "_wrong").sum / operations;
        const Sample reach = sample_of(point, is_delivery ? "delivery" : family, "_reach_percent");
        caveats.missed_percent = 100 - sample_mean(&reach);
    }
    if (g_strv_contains(WHOLE_RUN, metric->name)) {
        const Sample overrun = sample_of(point, "overrun_percent", "");
        caveats.overrun_percent = sample_mean(&overrun);
    }
    /* A metric that no run has simply does not apply, unless something kept them all from it. */
    if (g_str_equal(metric->name, "healing_seconds")) {
        caveats.runs_left_out = (uint32_t)round(sample_of(point, "unhealed_percent", "").sum / 100);
    } else if (counted > 0 || (parsed.omits_failed && operations > 0 && failed == operations)) {
        caveats.runs_left_out = caveats.runs - (uint32_t)counted;
    }
    return caveats;
}

bool point_runs_are_comparable(const Experiment *experiment, const PointRuns *first,
                               const PointRuns *second)
{
    if (g_strcmp0(experiment->columns[0], CASE_COLUMN) != 0 ||
        g_str_equal(first->values[0], second->values[0])) {
        return false;
    }
    for (guint i = 1; first->values[i] != NULL; i++) {
        if (first->values[i][0] != '\0' && second->values[i][0] != '\0' &&
            !g_str_equal(first->values[i], second->values[i])) {
            return false;
        }
    }
    return true;
}

Sample point_runs_difference(const PointRuns *point, const PointRuns *baseline,
                             const Metric *metric)
{
    Sample differences = {0};
    const guint count = baseline->runs->len;
    for (guint i = 0; count > 0 && i < point->runs->len; i++) {
        const RunFigures *run = run_at(point, i);
        guint place = i; /* Cases mostly list the same seeds. */
        while (place < i + count && run_at(baseline, place % count)->seed != run->seed) {
            place++;
        }
        const double difference = run_figure(run, metric->name) -
                                  run_figure(run_at(baseline, place % count), metric->name);
        if (place < i + count && !isnan(difference)) {
            sample_add(&differences, difference);
        }
    }
    return differences;
}
