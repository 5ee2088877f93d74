#include "base/text.h"
#include "plot/format.h"
#include "plot/sheet.h"
#include "report/origin.h"
#include "report/report.h"
#include "report/sweep_plot.h"
#include "report/sweep_tables.h"
#include "results/read/sweep_folder.h"

#include <math.h>

/* The means of the first release leave out invalid runs, and say nothing of them. */
static bool means_count_invalid(const GArray *findings)
{
    for (guint i = 0; i < findings->len; i++) {
        if (!isnan(g_array_index(findings, Finding, i).invalid_runs)) {
            return true;
        }
    }
    return false;
}

/* A valid run may still have failed operations, or wrong answers. */
static void add_outcomes(Page *page, const GPtrArray *points)
{
    static const char *const METRICS[] = {"operation_count", "operation_failed", "operation_wrong",
                                          "live_timeouts"};
    double sums[G_N_ELEMENTS(METRICS)] = {0};
    for (guint i = 0; i < points->len; i++) {
        const GArray *runs = ((const PointRuns *)points->pdata[i])->runs;
        for (guint run = 0; run < runs->len; run++) {
            for (size_t j = 0; j < G_N_ELEMENTS(METRICS); j++) {
                sums[j] += fmax(run_figure(&g_array_index(runs, RunFigures, run), METRICS[j]), 0);
            }
        }
    }
    if (sums[1] + sums[2] > 0) {
        page_warning(page, "Of the %s operation%s measured, %s failed and %s gave a wrong answer.",
                     format_number(sums[0]).text, plural((uint64_t)sums[0]),
                     format_number(sums[1]).text, format_number(sums[2]).text);
    }
    if (sums[3] > 0) {
        page_paragraph(page, "Time-outs on live nodes, over all runs: %s.",
                       format_number(sums[3]).text);
    }
}

static void add_statuses(Page *page, const Experiment *experiment, const GPtrArray *points,
                         const GArray *findings)
{
    uint32_t runs = 0;
    uint32_t invalid = 0;
    uint32_t failed = 0;
    g_autoptr(Sheet) sheet = sheet_new(false);
    sheet_row(sheet, "Point");
    SHEET_TEXTS(sheet, "Runs", "Invalid", "Failed");
    for (guint i = 0; i < points->len; i++) {
        const PointRuns *point = points->pdata[i];
        runs += point->runs->len;
        invalid += point_runs_count(point, RUN_INVALID);
        failed += point_runs_count(point, RUN_FAILED);
        if (point_runs_count(point, RUN_OK) < point->runs->len) {
            g_autofree char *name = point_runs_describe(experiment, point);
            sheet_row(sheet, name);
            sheet_number(sheet, point->runs->len);
            sheet_number(sheet, point_runs_count(point, RUN_INVALID));
            sheet_number(sheet, point_runs_count(point, RUN_FAILED));
        }
    }
    page_paragraph(page,
                   "%u run%s at %u point%s. runs.csv has every run, and means.csv every mean.",
                   runs, plural(runs), points->len, plural(points->len));
    if (invalid > 0) {
        page_warning(
            page,
            "%u of the %u run%s %s invalid: an invariant is broken or an operation never ended. %s",
            invalid, runs, plural(runs), invalid == 1 ? "is" : "are",
            means_count_invalid(findings)
                ? "They count in the means, which are then marked †, but have no time to heal."
                : "The means leave them out, and may be biased; run the "
                  "sweep again to count them.");
    }
    if (failed > 0) {
        page_warning(page,
                     "%u of the %u run%s failed, and gave no figures. The means may be biased.",
                     failed, runs, plural(runs));
    }
    sheet_print(sheet, page);
    add_outcomes(page, points);
}

/* Without a parameter there is nothing to plot against. Each row has a unit of its own. */
static void add_means(Page *page, const GArray *findings)
{
    PAGE_ROW(page, "Metric", "Mean, with its 95% confidence interval");
    for (guint i = 0; i < findings->len; i++) {
        const Finding *finding = &g_array_index(findings, Finding, i);
        if (finding->source == NULL) {
            g_autofree char *suffix = sweep_mean_suffix(finding);
            g_autofree char *text = sheet_lone_mean(finding->value, finding->ci95, suffix);
            PAGE_ROW(page, finding->metric->label, text);
        }
    }
    page_end_table(page);
}

bool report_sweep(const ReportPlan *plan, GError **error)
{
    const char *folder = plan->folders[0];
    g_autofree char *path = g_build_filename(folder, SWEEP_DEFINITION, NULL);
    g_autofree char *origin_path = g_build_filename(folder, SWEEP_ORIGIN, NULL);
    json_auto_t *origin = json_load_file(origin_path, 0, NULL);
    metrics_add_own(json_object_get(origin, "labels"));
    g_autoptr(Experiment) experiment = experiment_load(path, error);
    g_autoptr(GPtrArray) figures = experiment == NULL ? NULL : figures_read(experiment, error);
    g_autoptr(GPtrArray) points =
        figures == NULL ? NULL : point_runs_read(experiment, folder, error);
    g_autoptr(GArray) findings = findings_new();
    if (points == NULL || !findings_add_means(findings, experiment, points, folder, error) ||
        !findings_add_published(findings, experiment, error)) {
        return false;
    }
    const char *title = experiment->title != NULL ? experiment->title : "Sweep";
    g_autoptr(Page) page = page_new(plan->out, title, plan->formats, error);
    if (page == NULL) {
        return false;
    }
    add_statuses(page, experiment, points, findings);
    for (guint i = 0; i < figures->len; i++) {
        sweep_plot_add(page, experiment, figures->pdata[i], findings);
    }
    if (figures->len == 0) {
        add_means(page, findings);
    }
    if (origin != NULL) {
        page_heading(page, "Origin");
        origin_describe(page, origin, "the sweep's folder");
    }
    return page_save(page, error);
}
