#include "sweep/tables.h"

#include "base/csv.h"
#include "base/draft.h"
#include "base/files.h"
#include "base/output.h"
#include "base/result_folder.h"
#include "base/statistics.h"
#include "sweep/metrics.h"
#include "sweep/origin.h"
#include "sweep/point_runs.h"

#include <inttypes.h>
#include <math.h>

static const char *const MEAN_COLUMNS[] = {
    "runs",   "mean", "ci95", "invalid",       "failed",         "valid_mean",    "p1",
    "median", "p90",  "p99",  "runs_left_out", "failed_percent", "wrong_percent", "missed_percent",
    NULL};
static const char *const DIFFERENCE_COLUMNS[] = {"baseline", "pairs", "difference", "ci95", NULL};

typedef struct {
    const Sweep *sweep;
    GPtrArray *points;  /* PointRuns. */
    GPtrArray *metrics; /* Those that some run has, or was kept from having. */
} Tables;

static void write_leading_cells(FILE *file, char *const *cells)
{
    for (char *const *cell = cells; *cell != NULL; cell++) {
        csv_write_text(file, *cell);
        fputc(',', file);
    }
}

static void write_number(FILE *file, double value)
{
    fputc(',', file);
    if (!isnan(value)) {
        fprintf(file, "%.*f", value == floor(value) ? 0 : 9, value);
    }
}

static double value_of(const Run *run, const Metric *metric)
{
    const json_t *value = json_object_get(run->outcome.metrics, metric->name);
    return value != NULL ? json_number_value(value) : NAN;
}

/* Leaving out the seeds that happened to have no transfer, say, would inflate their mean count. */
static void fill_empty_sums(Run *const *runs, guint count)
{
    json_auto_t *zeros = json_object();
    for (const Metric *metric = metric_list(); metric->name != NULL; metric++) {
        for (guint i = 0; metric->is_sum && i < count; i++) {
            if (!isnan(value_of(runs[i], metric))) {
                json_object_set_new(zeros, metric->name, json_real(0));
            }
        }
    }
    for (guint i = 0; i < count; i++) {
        json_object_update_missing(runs[i]->outcome.metrics, zeros);
    }
}

static bool is_in_use(const Tables *tables, const Metric *metric)
{
    for (guint i = 0; i < tables->sweep->runs->len; i++) {
        if (!isnan(value_of(tables->sweep->runs->pdata[i], metric))) {
            return true;
        }
    }
    for (guint i = 0; i < tables->points->len; i++) {
        if (point_runs_caveats(tables->points->pdata[i], metric).runs_left_out > 0) {
            return true;
        }
    }
    return false;
}

static void write_run_name(FILE *file, const Run *run)
{
    write_leading_cells(file, run->point->values);
    fprintf(file, "%" PRIu64 ",%s", run->task->seed, run_status_name(run->outcome.status));
}

static void write_runs(FILE *file, const Tables *tables)
{
    const Sweep *sweep = tables->sweep;
    const GPtrArray *metrics = tables->metrics;
    fputs("seed,status", file);
    for (guint column = 0; column < metrics->len; column++) {
        const Metric *metric = metrics->pdata[column];
        fprintf(file, ",%s", experiment_column(sweep->experiment, metric->name));
    }
    fprintf(file, ",%s" CSV_END, experiment_column(sweep->experiment, "folder"));
    for (guint i = 0; i < sweep->runs->len; i++) {
        const Run *run = sweep->runs->pdata[i];
        write_run_name(file, run);
        for (guint column = 0; column < metrics->len; column++) {
            write_number(file, value_of(run, metrics->pdata[column]));
        }
        fprintf(file, ",%s" CSV_END, run->fingerprint);
    }
}

/* An invalid run counts: leaving out the runs that broke would flatter every failure experiment. */
static void write_mean(FILE *file, const PointRuns *point, const Metric *metric)
{
    Sample all = {0};
    Sample valid = {0};
    g_autofree double *values = g_new(double, point->runs->len);
    for (guint i = 0; i < point->runs->len; i++) {
        const RunFigures *run = &g_array_index(point->runs, RunFigures, i);
        const double value = run_figure(run, metric->name);
        if (!isnan(value)) {
            values[all.count] = value;
            sample_add(&all, value);
        }
        if (!isnan(value) && run->status == RUN_OK) {
            sample_add(&valid, value);
        }
    }
    const Caveats caveats = point_runs_caveats(point, metric);
    if (all.count + caveats.runs_left_out == 0) {
        return;
    }
    const Percentiles spread = percentiles_of(values, all.count);
    const double cells[] = {(double)all.count,
                            sample_mean(&all),
                            sample_ci95(&all),
                            (double)(all.count - valid.count),
                            point_runs_count(point, RUN_FAILED),
                            sample_mean(&valid),
                            spread.p1,
                            spread.median,
                            spread.p90,
                            spread.p99,
                            caveats.runs_left_out,
                            caveats.failed_percent,
                            caveats.wrong_percent,
                            caveats.missed_percent};
    G_STATIC_ASSERT(G_N_ELEMENTS(cells) + 1 == G_N_ELEMENTS(MEAN_COLUMNS));
    write_leading_cells(file, point->values);
    fputs(metric->name, file);
    for (size_t i = 0; i < G_N_ELEMENTS(cells); i++) {
        write_number(file, cells[i]);
    }
    fputs(CSV_END, file);
}

static void write_header(FILE *file, const Tables *tables, const char *const *columns)
{
    fputs("metric", file);
    for (; *columns != NULL; columns++) {
        fprintf(file, ",%s", experiment_column(tables->sweep->experiment, *columns));
    }
    fputs(CSV_END, file);
}

static void write_means(FILE *file, const Tables *tables)
{
    write_header(file, tables, MEAN_COLUMNS);
    for (guint i = 0; i < tables->points->len; i++) {
        for (guint column = 0; column < tables->metrics->len; column++) {
            write_mean(file, tables->points->pdata[i], tables->metrics->pdata[column]);
        }
    }
}

/* A row has the parameters that either case uses. */
static void write_pair(FILE *file, const Tables *tables, const PointRuns *point,
                       const PointRuns *baseline)
{
    g_autofree char **values = g_new0(char *, g_strv_length(point->values) + 1);
    for (guint i = 0; point->values[i] != NULL; i++) {
        values[i] = (point->values[i][0] != '\0' ? point : baseline)->values[i];
    }
    for (guint column = 0; column < tables->metrics->len; column++) {
        const Metric *metric = tables->metrics->pdata[column];
        const Sample differences = point_runs_difference(point, baseline, metric);
        if (differences.count > 0) {
            write_leading_cells(file, values);
            fprintf(file, "%s,", metric->name);
            csv_write_text(file, baseline->values[0]);
            write_number(file, (double)differences.count);
            write_number(file, sample_mean(&differences));
            write_number(file, sample_ci95(&differences));
            fputs(CSV_END, file);
        }
    }
}

static void write_differences(FILE *file, const Tables *tables)
{
    write_header(file, tables, DIFFERENCE_COLUMNS);
    const PointRuns *const *points = (const PointRuns *const *)tables->points->pdata;
    for (guint later = 0; later < tables->points->len; later++) {
        for (guint earlier = 0; earlier < later; earlier++) {
            if (point_runs_are_comparable(tables->sweep->experiment, points[later],
                                          points[earlier])) {
                write_pair(file, tables, points[later], points[earlier]);
            }
        }
    }
}

static void write_index(FILE *file, const Tables *tables)
{
    fputs("seed,status,folder" CSV_END, file);
    for (guint i = 0; i < tables->sweep->runs->len; i++) {
        const Run *run = tables->sweep->runs->pdata[i];
        write_run_name(file, run);
        fprintf(file, ",%s" CSV_END, run->fingerprint);
    }
}

static bool write_table(const Tables *tables, const Draft *draft, const char *name,
                        void (*write_rest)(FILE *file, const Tables *tables), GError **error)
{
    FILE *file = output_open(draft->folder, name, error);
    if (file == NULL) {
        return false;
    }
    write_leading_cells(file, tables->sweep->experiment->columns);
    write_rest(file, tables);
    return output_close(file, name, error);
}

static bool write_files(const Tables *tables, GError **error)
{
    const Sweep *sweep = tables->sweep;
    g_autofree char *runs_folder = g_build_filename(sweep->folder, SWEEP_RUNS, NULL);
    g_autoptr(Draft) top = draft_open(sweep->folder, error);
    g_autoptr(Draft) index = top == NULL ? NULL : draft_open(runs_folder, error);
    g_autofree char *definition = experiment_copy(sweep->experiment, sweep->folder);
    return index != NULL && origin_write(sweep, top->folder, error) &&
           files_write(top->folder, SWEEP_DEFINITION, definition, error) &&
           write_table(tables, index, "index.csv", write_index, error) &&
           write_table(tables, top, SWEEP_RUN_TABLE, write_runs, error) &&
           write_table(tables, top, SWEEP_MEAN_TABLE, write_means, error) &&
           write_table(tables, top, SWEEP_DIFFERENCE_TABLE, write_differences, error) &&
           draft_commit(top, REPORT_FILES, error) && draft_commit(index, NULL, error);
}

bool tables_write(Sweep *sweep, GError **error)
{
    for (guint first = 0; first < sweep->runs->len;) {
        Run *const *runs = (Run *const *)sweep->runs->pdata + first;
        fill_empty_sums(runs, runs[0]->point->tasks->len);
        first += runs[0]->point->tasks->len;
    }
    g_autoptr(GPtrArray) points = point_runs_new();
    for (guint i = 0; i < sweep->runs->len; i++) {
        const Run *run = sweep->runs->pdata[i];
        point_runs_add(points, run->point->values,
                       (RunFigures){run->task->seed, run->outcome.status, run->outcome.metrics});
    }
    g_autoptr(GPtrArray) metrics = g_ptr_array_new();
    const Tables tables = {sweep, points, metrics};
    for (const Metric *metric = metric_list(); metric->name != NULL; metric++) {
        if (is_in_use(&tables, metric)) {
            g_ptr_array_add(metrics, (void *)metric);
        }
    }
    return write_files(&tables, error);
}
