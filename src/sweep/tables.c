#include "sweep/tables.h"

#include "base/csv.h"
#include "base/draft.h"
#include "base/files.h"
#include "base/output.h"
#include "base/result_folder.h"
#include "base/statistics.h"
#include "sweep/metrics.h"
#include "sweep/origin.h"

#include <inttypes.h>
#include <math.h>

static const char *const MEAN_COLUMNS[] = {"runs",       "mean", "ci95",   "invalid", "failed",
                                           "valid_mean", "p1",   "median", "p90",     "p99"};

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

static GPtrArray *metrics_in_use(const Sweep *sweep)
{
    GPtrArray *metrics = g_ptr_array_new();
    for (const Metric *metric = metric_list(); metric->name != NULL; metric++) {
        for (guint i = 0; i < sweep->runs->len; i++) {
            if (!isnan(value_of(sweep->runs->pdata[i], metric))) {
                g_ptr_array_add(metrics, (void *)metric);
                break;
            }
        }
    }
    return metrics;
}

static void write_run_name(FILE *file, const Run *run)
{
    write_leading_cells(file, run->point->values);
    fprintf(file, "%" PRIu64 ",%s", run->task->seed, run_status_name(run->outcome.status));
}

static void write_runs(FILE *file, const Sweep *sweep)
{
    g_autoptr(GPtrArray) metrics = metrics_in_use(sweep);
    fputs("seed,status", file);
    for (guint column = 0; column < metrics->len; column++) {
        const Metric *metric = metrics->pdata[column];
        fprintf(file, ",%s", experiment_column(sweep->experiment, metric->name));
    }
    fputs(CSV_END, file);
    for (guint i = 0; i < sweep->runs->len; i++) {
        write_run_name(file, sweep->runs->pdata[i]);
        for (guint column = 0; column < metrics->len; column++) {
            write_number(file, value_of(sweep->runs->pdata[i], metrics->pdata[column]));
        }
        fputs(CSV_END, file);
    }
}

/* An invalid run counts: leaving out the runs that broke would flatter every failure experiment. */
static void write_mean(FILE *file, const Point *point, Run *const *runs, const Metric *metric)
{
    Sample all = {0};
    Sample valid = {0};
    uint32_t failed = 0;
    g_autofree double *values = g_new(double, point->tasks->len);
    for (guint i = 0; i < point->tasks->len; i++) {
        const double value = value_of(runs[i], metric);
        failed += runs[i]->outcome.status == RUN_FAILED;
        if (!isnan(value)) {
            values[all.count] = value;
            sample_add(&all, value);
        }
        if (!isnan(value) && runs[i]->outcome.status == RUN_OK) {
            sample_add(&valid, value);
        }
    }
    if (all.count == 0) {
        return;
    }
    const Percentiles spread = percentiles_of(values, all.count);
    const double cells[] = {(double)all.count,
                            sample_mean(&all),
                            sample_ci95(&all),
                            (double)(all.count - valid.count),
                            failed,
                            sample_mean(&valid),
                            spread.p1,
                            spread.median,
                            spread.p90,
                            spread.p99};
    G_STATIC_ASSERT(G_N_ELEMENTS(cells) == G_N_ELEMENTS(MEAN_COLUMNS));
    write_leading_cells(file, point->values);
    fputs(metric->name, file);
    for (size_t i = 0; i < G_N_ELEMENTS(cells); i++) {
        write_number(file, cells[i]);
    }
    fputs(CSV_END, file);
}

static void write_means(FILE *file, const Sweep *sweep)
{
    g_autoptr(GPtrArray) metrics = metrics_in_use(sweep);
    fputs("metric", file);
    for (size_t i = 0; i < G_N_ELEMENTS(MEAN_COLUMNS); i++) {
        fprintf(file, ",%s", experiment_column(sweep->experiment, MEAN_COLUMNS[i]));
    }
    fputs(CSV_END, file);
    Run *const *runs = (Run *const *)sweep->runs->pdata;
    for (guint i = 0; i < sweep->experiment->points->len; i++) {
        const Point *point = sweep->experiment->points->pdata[i];
        for (guint column = 0; column < metrics->len; column++) {
            write_mean(file, point, runs, metrics->pdata[column]);
        }
        runs += point->tasks->len;
    }
}

static void write_index(FILE *file, const Sweep *sweep)
{
    fputs("seed,status,folder" CSV_END, file);
    for (guint i = 0; i < sweep->runs->len; i++) {
        const Run *run = sweep->runs->pdata[i];
        write_run_name(file, run);
        fprintf(file, ",%s" CSV_END, run->fingerprint);
    }
}

static bool write_table(const Sweep *sweep, const Draft *draft, const char *name,
                        void (*write_rest)(FILE *file, const Sweep *sweep), GError **error)
{
    FILE *file = output_open(draft->folder, name, error);
    if (file == NULL) {
        return false;
    }
    write_leading_cells(file, sweep->experiment->columns);
    write_rest(file, sweep);
    return output_close(file, name, error);
}

bool tables_write(Sweep *sweep, GError **error)
{
    for (guint first = 0; first < sweep->runs->len;) {
        Run *const *runs = (Run *const *)sweep->runs->pdata + first;
        fill_empty_sums(runs, runs[0]->point->tasks->len);
        first += runs[0]->point->tasks->len;
    }
    g_autofree char *runs_folder = g_build_filename(sweep->folder, SWEEP_RUNS, NULL);
    g_autoptr(Draft) tables = draft_open(sweep->folder, error);
    g_autoptr(Draft) index = tables == NULL ? NULL : draft_open(runs_folder, error);
    g_autofree char *definition = experiment_copy(sweep->experiment, sweep->folder);
    return index != NULL && origin_write(sweep, tables->folder, error) &&
           files_write(tables->folder, SWEEP_DEFINITION, definition, error) &&
           write_table(sweep, index, "index.csv", write_index, error) &&
           write_table(sweep, tables, SWEEP_RUN_TABLE, write_runs, error) &&
           write_table(sweep, tables, SWEEP_MEAN_TABLE, write_means, error) &&
           draft_commit(tables, REPORT_FILES, error) && draft_commit(index, NULL, error);
}
