#include "plot/sheet.h"
#include "report/origin.h"
#include "report/report.h"
#include "report/sweep_plot.h"
#include "report/sweep_tables.h"
#include "results/read/sweep_folder.h"

#include <math.h>

/* The runs of one point, or of all. */
typedef struct {
    char *name;
    uint32_t runs;
    uint32_t invalid;
    uint32_t failed;
} Tally;

typedef struct {
    const Experiment *experiment;
    GArray *points; /* Tally. */
    Tally all;
    bool means_count_invalid; /* Those of the first release do not. */
} Statuses;

static void clear_tally(void *tally)
{
    g_free(((Tally *)tally)->name);
}

static void count_status(Tally *tally, const char *status)
{
    tally->runs++;
    tally->invalid += g_str_equal(status, SWEEP_RUN_INVALID);
    tally->failed += !g_str_equal(status, SWEEP_RUN_INVALID) && !g_str_equal(status, SWEEP_RUN_OK);
}

/* A point's runs are neighbours in runs.csv. */
static bool count_run(void *context, const CsvReader *row, G_GNUC_UNUSED GError **error)
{
    Statuses *statuses = context;
    g_autoptr(GString) name = g_string_new(NULL);
    for (char **column = statuses->experiment->columns; *column != NULL; column++) {
        const char *value = csv_cell(row, *column);
        if (value != NULL && value[0] != '\0') {
            g_string_append_printf(name, "%s%s=%s", name->len > 0 ? " " : "", *column, value);
        }
    }
    GArray *points = statuses->points;
    if (points->len == 0 ||
        !g_str_equal(g_array_index(points, Tally, points->len - 1).name, name->str)) {
        const Tally point = {.name = g_strdup(name->str)};
        g_array_append_val(points, point);
    }
    count_status(&g_array_index(points, Tally, points->len - 1), csv_cell(row, "status"));
    count_status(&statuses->all, csv_cell(row, "status"));
    return true;
}

static void add_statuses(Page *page, const Statuses *statuses)
{
    const Tally *all = &statuses->all;
    page_paragraph(page, "%u runs at %u points. runs.csv has every run, and means.csv every mean.",
                   all->runs, statuses->points->len);
    if (all->invalid > 0) {
        page_warning(
            page,
            "%u of the %u runs are invalid: an invariant is broken or an operation never ended. %s",
            all->invalid, all->runs,
            statuses->means_count_invalid ? "They count in the means, which are then marked †."
                                          : "The means leave them out, and may be biased; run the "
                                            "sweep again to count them.");
    }
    if (all->failed > 0) {
        page_warning(page,
                     "%u of the %u runs failed, and gave no figures. The means may be biased.",
                     all->failed, all->runs);
    }
    g_autoptr(Sheet) sheet = sheet_new(false);
    sheet_row(sheet, "Point");
    SHEET_TEXTS(sheet, "Runs", "Invalid", "Failed");
    for (guint i = 0; i < statuses->points->len; i++) {
        const Tally *point = &g_array_index(statuses->points, Tally, i);
        if (point->invalid + point->failed > 0) {
            sheet_row(sheet, point->name);
            sheet_number(sheet, point->runs);
            sheet_number(sheet, point->invalid);
            sheet_number(sheet, point->failed);
        }
    }
    sheet_print(sheet, page);
}

/* Without a parameter there is nothing to plot against. Each row has a unit of its own. */
static void add_means(Page *page, const GArray *findings)
{
    PAGE_ROW(page, "Metric", "Mean, with its 95% confidence interval");
    for (guint i = 0; i < findings->len; i++) {
        const Finding *finding = &g_array_index(findings, Finding, i);
        if (finding->source == NULL) {
            g_autofree char *text = sheet_lone_mean(
                finding->value, finding->ci95, finding->invalid_runs > 0 ? INVALID_MARK : NULL);
            PAGE_ROW(page, finding->metric->label, text);
        }
    }
    page_end_table(page);
}

static void add_origin(Page *page, const char *folder)
{
    g_autofree char *path = g_build_filename(folder, SWEEP_ORIGIN, NULL);
    json_auto_t *origin = json_load_file(path, 0, NULL);
    if (origin != NULL) {
        page_heading(page, "Origin");
        origin_describe(page, origin, "the sweep's folder");
    }
}

bool report_sweep(const ReportPlan *plan, GError **error)
{
    static const char *const COLUMNS[] = {"status", NULL};
    const char *folder = plan->folders[0];
    g_autofree char *path = g_build_filename(folder, SWEEP_DEFINITION, NULL);
    g_autoptr(Experiment) experiment = experiment_load(path, error);
    g_autoptr(GPtrArray) figures = experiment == NULL ? NULL : figures_read(experiment, error);
    g_autoptr(GArray) findings = findings_new();
    g_autoptr(GArray) points = g_array_new(false, false, sizeof(Tally));
    g_array_set_clear_func(points, clear_tally);
    Statuses statuses = {.experiment = experiment, .points = points};
    if (figures == NULL || !findings_add_means(findings, experiment, folder, error) ||
        !findings_add_published(findings, experiment, error) ||
        !records_visit(folder, SWEEP_RUN_TABLE, COLUMNS, count_run, &statuses, error)) {
        return false;
    }
    statuses.means_count_invalid =
        findings->len > 0 && !isnan(g_array_index(findings, Finding, 0).invalid_runs);
    const char *title = experiment->title != NULL ? experiment->title : "Sweep";
    g_autoptr(Page) page = page_new(plan->out, title, plan->formats, error);
    if (page == NULL) {
        return false;
    }
    add_statuses(page, &statuses);
    for (guint i = 0; i < figures->len; i++) {
        sweep_plot_add(page, experiment, figures->pdata[i], findings);
    }
    if (figures->len == 0) {
        add_means(page, findings);
    }
    add_origin(page, folder);
    return page_save(page, error);
}
