#include "report/sweep_tables.h"

#include "plot/format.h"
#include "plot/sheet.h"

#include <math.h>
#include <string.h>

enum {
    FEWEST_RUNS_TO_RANK = 3
};

static const char *row_name(Plot *plot, double x)
{
    if (plot->style == PLOT_BARS) {
        return plot->categories->pdata[(guint)x];
    }
    return x == floor(x) ? plot_text(plot, "%s", format_number(x).text)
                         : plot_text(plot, "%.10g", x);
}

static void add_mean(Sheet *sheet, const Finding *finding)
{
    sheet_mean(sheet, finding->value, finding->ci95,
               finding->invalid_runs > 0 ? INVALID_MARK : NULL);
}

static void add_cell(Sheet *sheet, const Series *series, const Entry *entry, const Entry *end)
{
    while (entry < end && entry->series != series) {
        entry++;
    }
    if (entry < end) {
        add_mean(sheet, entry->finding);
    } else {
        sheet_text(sheet, "");
    }
}

static void add_means(Page *page, Plot *plot, const GArray *entries)
{
    g_autoptr(Sheet) sheet = sheet_new(true);
    sheet_row(sheet, plot->x_label);
    for (guint i = 0; i < plot->series->len; i++) {
        sheet_text(sheet, ((const Series *)plot->series->pdata[i])->label);
    }
    const Entry *last = &g_array_index(entries, Entry, entries->len);
    for (const Entry *first = &g_array_index(entries, Entry, 0), *end = first; first < last;
         first = end) {
        while (end < last && end->x == first->x) {
            end++;
        }
        sheet_row(sheet, row_name(plot, first->x));
        for (guint i = 0; i < plot->series->len; i++) {
            add_cell(sheet, plot->series->pdata[i], first, end);
        }
    }
    sheet_print(sheet, page);
}

/* The value at the same point of the metric whose name ends otherwise than in "mean". */
static double sibling_of(const GArray *findings, const Finding *mean, const char *ending)
{
    const char *name = mean->metric->name;
    g_autofree char *wanted =
        g_strdup_printf("%.*s%s", (int)(strlen(name) - strlen("mean")), name, ending);
    const Metric *metric = metric_find(wanted);
    for (guint i = 0; metric != NULL && i < findings->len; i++) {
        const Finding *other = &g_array_index(findings, Finding, i);
        if (other->metric == metric && other->source == NULL &&
            g_strv_equal((const char *const *)other->values, (const char *const *)mean->values)) {
            return other->value;
        }
    }
    return NAN;
}

static Percentiles spread_of(const GArray *findings, const Finding *finding, bool over_operations)
{
    if (!over_operations) {
        return finding->runs >= FEWEST_RUNS_TO_RANK ? finding->spread
                                                    : (Percentiles){NAN, NAN, NAN, NAN};
    }
    if (finding->source != NULL || !g_str_has_suffix(finding->metric->name, "_mean")) {
        return (Percentiles){NAN, NAN, NAN, NAN};
    }
    return (Percentiles){
        sibling_of(findings, finding, "p1"), sibling_of(findings, finding, "median"),
        sibling_of(findings, finding, "p90"), sibling_of(findings, finding, "p99")};
}

/* Returns whether there were any. */
static bool add_spreads(Page *page, Plot *plot, const GArray *findings, const GArray *entries,
                        bool over_operations)
{
    g_autoptr(Sheet) sheet = sheet_new(true);
    sheet_row(sheet, plot->x_label);
    SHEET_TEXTS(sheet, "Series", "Mean", "1st percentile", "Median", "90th", "99th");
    bool has_rows = false;
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        const Percentiles spread = spread_of(findings, entry->finding, over_operations);
        const double values[] = {spread.p1, spread.median, spread.p90, spread.p99};
        if (isnan(spread.median) || (!over_operations && spread.p1 == spread.p99)) {
            continue;
        }
        has_rows = true;
        sheet_row(sheet, row_name(plot, entry->x));
        sheet_text(sheet, entry->label);
        add_mean(sheet, entry->finding);
        for (size_t j = 0; j < G_N_ELEMENTS(values); j++) {
            sheet_percentile(sheet, values[j], entry->finding->ci95);
        }
    }
    if (has_rows) {
        page_paragraph(page, "%s",
                       over_operations
                           ? "Percentiles of the operations within a run, averaged over the seeds:"
                           : "Percentiles over the seeds, where they differ:");
        sheet_print(sheet, page);
    }
    return has_rows;
}

void sweep_tables_add(Page *page, Plot *plot, const GArray *entries, const GArray *findings)
{
    add_means(page, plot, entries);
    if (!add_spreads(page, plot, findings, entries, true)) {
        add_spreads(page, plot, findings, entries, false);
    }
}
