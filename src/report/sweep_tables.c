#include "report/sweep_tables.h"

#include "plot/format.h"
#include "plot/sheet.h"

#include <math.h>
#include <string.h>

enum {
    MOST_CASES_ALL_PAIRED = 3, /* More are each set against the first alone. */
    LEAST_OVERRUN_PERCENT = 1,
};

static Caveat of_runs(uint32_t count, uint32_t all, const char *word, const char *meaning)
{
    Caveat caveat = {100.0 * count / all, .word = word, .meaning = meaning};
    g_snprintf(caveat.amount, sizeof caveat.amount, "%u of %u", count, all);
    return caveat;
}

/* Neither a few nor nearly all may pass for none or all. */
static Caveat of_share(double percent, const char *word, const char *meaning)
{
    Caveat caveat = {percent, .word = word, .meaning = meaning};
    if (percent > 0) {
        const double rest = 100 - percent;
        const int decimals = percent < 10 ? format_decimals(percent, percent < 1 ? 1 : 2)
                             : rest > 1e-6 && rest < 1 ? format_decimals(rest, 1)
                                                       : 0;
        g_snprintf(caveat.amount, sizeof caveat.amount, "%.*f%%", decimals, percent);
    }
    return caveat;
}

Caveat sweep_caveat(const Finding *finding, CaveatKind kind)
{
    if (finding->point == NULL) {
        return (Caveat){0};
    }
    const Caveats all = point_runs_caveats(finding->point, finding->metric);
    const guint runs = finding->point->runs->len;
    switch (kind) {
    case CAVEAT_RUNS_LEFT_OUT:
        if (g_str_equal(finding->metric->name, "healing_seconds")) {
            return of_runs(all.runs_left_out, all.runs, "never healed",
                           "Left out, runs that never healed");
        }
        return of_runs(all.failed_percent == 100 ? 0 : all.runs_left_out, all.runs, "left out",
                       "Left out, runs that have no such figure");
    case CAVEAT_FAILED_RUNS:
        return of_runs(runs - all.runs, runs, "not run",
                       "Left out, runs that were refused or killed");
    case CAVEAT_FAILED:
        return of_share(all.failed_percent, "failed", "Left out, operations that failed");
    case CAVEAT_WRONG:
        return of_share(all.wrong_percent, "wrong", "Counted, operations with a wrong answer");
    case CAVEAT_MISSED:
        return of_share(all.missed_percent, "missed", "Members that the broadcasts missed");
    default:
        return of_share(all.overrun_percent >= LEAST_OVERRUN_PERCENT ? all.overrun_percent : 0,
                        "overrun", "Counted, messages sent after the horizon");
    }
}

static char *describe_caveats(const Finding *finding, const char *before, const char *after)
{
    GString *text = g_string_new(NULL);
    for (CaveatKind kind = 0; kind < CAVEAT_COUNT; kind++) {
        const Caveat caveat = sweep_caveat(finding, kind);
        if (caveat.percent > 0) {
            g_string_append_printf(text, "%s%s %s", text->len > 0 ? ", " : before, caveat.amount,
                                   caveat.word);
        }
    }
    g_string_append(text, text->len > 0 ? after : "");
    if (finding->invalid_runs > 0) {
        g_string_append(text, text->len > 0 || before[0] != '\0' ? "\u00a0†" : "†");
    }
    return g_string_free(text, false);
}

char *sweep_caveats_in_short(const Finding *finding)
{
    return describe_caveats(finding, "", "");
}

char *sweep_mean_suffix(const Finding *finding)
{
    return describe_caveats(finding, isnan(finding->value) ? "none (" : " (", ")");
}

static void add_mean(Sheet *sheet, const Finding *finding)
{
    g_autofree char *suffix = sweep_mean_suffix(finding);
    sheet_mean(sheet, finding->value, finding->ci95, suffix);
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

static bool has_several_metrics(const GArray *entries)
{
    const Entry *all = (const Entry *)entries->data;
    for (guint i = 1; i < entries->len; i++) {
        if (all[i].finding->metric != all->finding->metric) {
            return true;
        }
    }
    return false;
}

static void add_means(Page *page, const Plot *plot, const GArray *entries)
{
    if (has_several_metrics(entries)) {
        page_paragraph(page, "%s:", plot->y_label); /* The columns' names may leave the unit out. */
    }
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
        sheet_row(sheet, first->row);
        for (guint i = 0; i < plot->series->len; i++) {
            add_cell(sheet, plot->series->pdata[i], first, end);
        }
    }
    sheet_print(sheet, page);
}

static void add_coordinates(Page *page, const Plot *plot, const char *parameter,
                            const GArray *entries)
{
    g_autoptr(Sheet) sheet = sheet_new(false);
    sheet_row(sheet, parameter);
    SHEET_TEXTS(sheet, "Series", plot->x_label, plot->y_label);
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        sheet_row(sheet, entry->row);
        sheet_text(sheet, plot->series->len > 1 ? entry->series->label : "");
        add_mean(sheet, entry->x_finding);
        add_mean(sheet, entry->finding);
    }
    sheet_print(sheet, page);
}

/* The value at the same point of the metric whose name ends otherwise than in "mean". */
static double percentile_of(const GArray *findings, const Finding *mean, const char *ending)
{
    const char *name = mean->metric->name;
    if (mean->source != NULL || !g_str_has_suffix(name, "_mean")) {
        return NAN;
    }
    g_autofree char *wanted =
        g_strdup_printf("%.*s%s", (int)(strlen(name) - strlen("mean")), name, ending);
    const Finding *sibling = findings_sibling(findings, mean, metric_find(wanted));
    return sibling != NULL ? sibling->value : NAN;
}

static void add_percentiles(Page *page, const char *parameter, const GArray *entries,
                            const GArray *findings)
{
    static const char *const ENDINGS[] = {"p1", "median", "p90", "p99"};
    g_autoptr(Sheet) sheet = sheet_new(true);
    sheet_row(sheet, parameter);
    SHEET_TEXTS(sheet, "Series", "Mean", "1st percentile", "Median", "90th", "99th");
    bool has_rows = false;
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        if (isnan(percentile_of(findings, entry->finding, "median"))) {
            continue;
        }
        has_rows = true;
        sheet_row(sheet, entry->row);
        sheet_text(sheet, entry->label);
        add_mean(sheet, entry->finding);
        for (size_t j = 0; j < G_N_ELEMENTS(ENDINGS); j++) {
            sheet_percentile(sheet, percentile_of(findings, entry->finding, ENDINGS[j]),
                             entry->finding->ci95);
        }
    }
    if (has_rows) {
        const char *metric = g_array_index(entries, Entry, 0).finding->metric->name;
        page_paragraph(page, "Percentiles of the %s within a run, averaged over the seeds:",
                       g_str_has_prefix(metric, DELIVERY_PREFIX) ? "deliveries" : "operations");
        sheet_print(sheet, page);
    }
}

/* Returns false, having added nothing, unless the two share seeds. */
static bool add_difference(Sheet *sheet, const Experiment *experiment, const Finding *finding,
                           const Finding *baseline, bool names_metric)
{
    const Sample sample = point_runs_difference(finding->point, baseline->point, finding->metric);
    if (sample.count < 2) {
        return false;
    }
    g_autofree char *pair = g_strconcat(finding->values[0], " − ", baseline->values[0], NULL);
    sheet_row(sheet, pair);
    for (uint32_t i = 1; experiment->columns[i] != NULL; i++) {
        sheet_text(sheet, (finding->values[i][0] != '\0' ? finding : baseline)->values[i]);
    }
    sheet_text(sheet, names_metric ? finding->metric->label : "");
    const double mean = sample_mean(&sample);
    sheet_mean(sheet, mean, sample_ci95(&sample), NULL);
    sheet_number(sheet, (double)sample.count);
    sheet_text(sheet, fabs(mean) > sample_ci95(&sample) ? "yes" : "no");
    return true;
}

static void add_differences(Page *page, const Experiment *experiment, const GArray *entries)
{
    if (!g_str_equal(experiment->columns[0], CASE_COLUMN)) {
        return;
    }
    /* Findings lie in the order of the cases. */
    const Finding *first = NULL;
    const bool names_metric = has_several_metrics(entries);
    g_autoptr(GHashTable) cases = g_hash_table_new(g_str_hash, g_str_equal);
    const Entry *const all = (const Entry *)entries->data;
    for (const Entry *entry = all; entry < all + entries->len; entry++) {
        if (entry->finding->point != NULL) {
            g_hash_table_add(cases, entry->finding->values[0]);
            first = first == NULL || entry->finding < first ? entry->finding : first;
        }
    }
    g_autoptr(Sheet) sheet = sheet_new(false);
    sheet_row(sheet, "Cases");
    sheet_texts(sheet, (const char *const *)experiment->columns + 1);
    SHEET_TEXTS(sheet, "Metric", "Difference", "Seeds", "Interval excludes 0");
    bool has_rows = false;
    for (const Entry *entry = all; entry < all + entries->len; entry++) {
        for (const Entry *baseline = all;
             entry->finding->point != NULL && baseline < all + entries->len; baseline++) {
            const Finding *base = baseline->finding;
            if (base < entry->finding && base->metric == entry->finding->metric &&
                (g_hash_table_size(cases) <= MOST_CASES_ALL_PAIRED ||
                 g_str_equal(base->values[0], first->values[0])) &&
                point_runs_are_comparable(experiment, entry->finding->point, base->point)) {
                has_rows |= add_difference(sheet, experiment, entry->finding, base, names_metric);
            }
        }
    }
    if (has_rows) {
        page_paragraph(page,
                       "Paired differences, seed by seed, with their 95%% confidence intervals:");
        sheet_print(sheet, page);
    }
}

void sweep_tables_add(Page *page, const Experiment *experiment, const Plot *plot,
                      const char *parameter, const GArray *entries, const GArray *findings)
{
    if (g_array_index(entries, Entry, 0).x_finding != NULL) {
        add_coordinates(page, plot, parameter, entries);
    } else {
        add_means(page, plot, entries);
    }
    add_percentiles(page, parameter, entries, findings);
    add_differences(page, experiment, entries);
}
