/* What the operations cost, in messages, in hops and in time. */
#include "plot/format.h"
#include "report/sections.h"
#include "results/read/costs.h"
#include "results/read/traffic.h"

#include <inttypes.h>
#include <math.h>

enum {
    COSTLIEST_OPERATIONS = 5,
    CURVE_POINTS = 200,
};

/* The Costs of each run's operations that start in its window. */
static GPtrArray *costs_of_runs(const Report *report)
{
    GPtrArray *all = g_ptr_array_new_with_free_func((GDestroyNotify)costs_free);
    for (uint32_t run = 0; run < report->count; run++) {
        g_ptr_array_add(all, costs_of(&report->results[run]->data,
                                      summary_number(report_window(report, run), "from")));
    }
    return all;
}

/* A variant that takes all of its kind, in every run, would only repeat it. */
static bool repeats_kind(const GPtrArray *all, const Cost *cost)
{
    bool repeats = false;
    for (guint run = 0; run < all->len; run++) {
        const Costs *costs = all->pdata[run];
        for (uint32_t family = KIND_COUNT; family + 1 < costs->count; family++) {
            const OperationVariant *variant = &costs->run->variants[family - KIND_COUNT];
            if (!g_str_equal(variant->name, cost->name)) {
                continue;
            }
            if (variant->column != NULL ||
                costs->families[family].count != costs->families[variant->kind].count) {
                return false;
            }
            repeats = true;
        }
    }
    return repeats;
}

/* Says in the plot what share of a family its figures leave out, or hide. */
static void note_caveats(const Report *report, uint32_t run, const Cost *cost, Plot *plot)
{
    const char *name =
        plot_text(plot, "%s%s%s", cost->noun, report->count > 1 ? ", " : "", report->labels[run]);
    if (cost->failed > 0) {
        plot_footnote(plot, plot_text(plot, "Left out (%s): the %s of %s that failed.", name,
                                      format_number((double)cost->failed).text,
                                      format_number((double)cost->count).text));
    }
    if (cost->wrong > 0) {
        plot_footnote(plot, plot_text(plot, "Counted (%s): the %s of %s with a wrong answer.", name,
                                      format_number((double)cost->wrong).text,
                                      format_number((double)cost->count).text));
    }
    const double missed = cost->totals[MEASURE_MISSED];
    if (missed > 0 && !isnan(cost->totals[MEASURE_REACHED])) {
        plot_footnote(
            plot,
            plot_text(plot, "Members missed (%s): %s%%.", name,
                      format_number(100 * missed / (missed + cost->totals[MEASURE_REACHED])).text));
    }
}

static void add_bar(Plot *plot, Series *series, const char *category, double value)
{
    const Datum datum = {plot_category(plot, category), value, .ci95 = NAN};
    series_add_datum(series, datum);
    plot_mark(plot, series, datum, format_number(value).text);
}

/* No operation is charged with it, but it is the price of their being cheap. */
static bool add_maintenance(const Report *report, uint32_t run, const Costs *costs, Plot *plot,
                            GError **error)
{
    const json_t *window = report_window(report, run);
    Upkeep upkeep = {.maintenance = summary_number(window, "maintenance_messages")};
    if (window == NULL && !traffic_upkeep(costs->run->folder, &upkeep, error)) {
        return false;
    }
    const double all = summary_number(window != NULL ? window : costs->run->summary, "messages");
    const double operations = (double)(costs->all->count - costs->families[KIND_BOOTSTRAP].count);
    if (upkeep.maintenance > 0 && operations > 0) {
        add_bar(plot, report_series(report, plot, run, "mean"), "maintenance",
                upkeep.maintenance / operations);
        plot_footnote(
            plot,
            plot_text(
                plot,
                "Maintenance%s%s is %.0f%% of the messages, shared here among all operations: %s.",
                report->count > 1 ? " in " : "", report->labels[run],
                100 * upkeep.maintenance / all, format_number(operations).text));
    }
    return true;
}

static bool add_cost_plot(const Report *report, const GPtrArray *all, GError **error)
{
    g_autoptr(Plot) plot = plot_new("cost", PLOT_BARS, "Mean cost of an operation");
    plot->x_label = "Operation";
    plot->y_label = "Messages per operation";
    plot_note(plot, "Each operation that starts in the window counts whole. Those that failed are "
                    "left out of the means, the percentiles and the maxima.");
    report_note_window(report, plot);
    for (uint32_t run = 0; run < report->count; run++) {
        const Costs *costs = all->pdata[run];
        for (const Cost *cost = costs->families; cost < costs->all; cost++) {
            const Sample *messages = &cost->samples[MEASURE_MESSAGES];
            /* One bootstrap stands for all founders, and would dwarf the rest. */
            if (messages->sum > 0 && cost != &costs->families[KIND_BOOTSTRAP] &&
                !repeats_kind(all, cost)) {
                add_bar(plot, report_series(report, plot, run, "mean"), cost->noun,
                        sample_mean(messages));
            }
            if (cost < &costs->families[KIND_COUNT]) {
                note_caveats(report, run, cost, plot);
            }
        }
    }
    for (uint32_t run = 0; run < report->count; run++) {
        if (!add_maintenance(report, run, all->pdata[run], plot, error)) {
            return false;
        }
    }
    page_plot(report->page, plot);
    return true;
}

static void add_cost_table(const Report *report, const GPtrArray *all)
{
    g_autoptr(Sheet) sheet = sheet_new(false);
    sheet_row(sheet, "Operation");
    SHEET_TEXTS(sheet, "Run", "Count", "Failed", "Wrong", "Members missed", "Mean bytes",
                "Between sites (%)");
    for (uint32_t run = 0; run < report->count; run++) {
        const Costs *costs = all->pdata[run];
        for (const Cost *cost = costs->families; cost < costs->all; cost++) {
            if (cost->count > 0 && !repeats_kind(all, cost)) {
                sheet_row(sheet, cost->noun);
                sheet_text(sheet, report->labels[run]);
                sheet_number(sheet, (double)cost->count);
                sheet_number(sheet, (double)cost->failed);
                sheet_number(sheet, (double)cost->wrong);
                sheet_number(sheet, cost->totals[MEASURE_MISSED]);
                sheet_number(sheet, sample_mean(&cost->samples[MEASURE_BYTES]));
                sheet_number(sheet,
                             100 * cost->totals[MEASURE_REMOTE] / cost->totals[MEASURE_MESSAGES]);
            }
        }
    }
    sheet_print(sheet, report->page);
}

static void add_percentiles(const Report *report, const GPtrArray *all, Measure measure,
                            const char *heading)
{
    g_autoptr(Sheet) sheet = sheet_new(true);
    sheet_row(sheet, heading);
    SHEET_TEXTS(sheet, "Run", "Mean", "1st percentile", "Median", "90th", "99th", "Most",
                "Failed, so left out");
    for (uint32_t run = 0; run < report->count; run++) {
        const Costs *costs = all->pdata[run];
        for (uint32_t family = 0; family + 1 < costs->count; family++) {
            const Sample *sample = &costs->families[family].samples[measure];
            if (sample->most == 0 || repeats_kind(all, &costs->families[family])) {
                continue;
            }
            const Percentiles spread = costs_percentiles(costs, family, measure);
            const double values[] = {sample_mean(sample), spread.p1,  spread.median,
                                     spread.p90,          spread.p99, sample->most};
            sheet_row(sheet, costs->families[family].noun);
            sheet_text(sheet, report->labels[run]);
            for (size_t i = 0; i < G_N_ELEMENTS(values); i++) {
                sheet_number(sheet, values[i]);
            }
            const Cost *cost = &costs->families[family];
            g_autofree char *failed =
                g_strdup_printf("%s of %s", format_number((double)cost->failed).text,
                                format_number((double)cost->count).text);
            sheet_text(sheet, cost->failed > 0 ? failed : "");
        }
    }
    sheet_print(sheet, report->page);
}

static double messages_at(const GArray *operations, guint index)
{
    return g_array_index(operations, OperationRecord, index).measures[MEASURE_MESSAGES];
}

/* The indices of the costliest, the earlier first among equals. */
static GArray *find_costliest(const GArray *operations, double from_seconds)
{
    GArray *top = g_array_new(false, false, sizeof(guint));
    for (guint i = 0; i < operations->len; i++) {
        if (g_array_index(operations, OperationRecord, i).start < from_seconds) {
            continue;
        }
        guint place = top->len;
        while (place > 0 && messages_at(operations, g_array_index(top, guint, place - 1)) <
                                messages_at(operations, i)) {
            place--;
        }
        g_array_insert_val(top, place, i);
        g_array_set_size(top, MIN(top->len, COSTLIEST_OPERATIONS));
    }
    return top;
}

static void add_costliest(Page *page, const Costs *costs)
{
    const GArray *operations = costs->run->operations;
    g_autoptr(GArray) top = find_costliest(operations, costs->from_seconds);
    g_autoptr(Sheet) sheet = sheet_new(false);
    sheet_row(sheet, "Costliest operations");
    SHEET_TEXTS(sheet, "Row", "Node", "Argument", "Start (s)", "Messages");
    for (guint i = 0; i < top->len; i++) {
        const guint index = g_array_index(top, guint, i);
        const OperationRecord *operation = &g_array_index(operations, OperationRecord, index);
        g_autofree char *row = g_strdup_printf("%u", index + 1);
        g_autofree char *node = g_strdup_printf("%" PRIu64, operation->node);
        sheet_row(sheet, kind_name(operation->kind));
        SHEET_TEXTS(sheet, row, node, operation->argument);
        sheet_number(sheet, operation->start);
        sheet_number(sheet, operation->measures[MEASURE_MESSAGES]);
    }
    sheet_print(sheet, page);
}

bool section_costs(const Report *report, GError **error)
{
    g_autoptr(GPtrArray) all = costs_of_runs(report);
    page_heading(report->page, "Cost per operation");
    if (!add_cost_plot(report, all, error)) {
        return false;
    }
    add_percentiles(report, all, MEASURE_MESSAGES, "Messages");
    add_cost_table(report, all);
    if (report->count == 1) {
        add_costliest(report->page, all->pdata[0]);
    }
    return true;
}

/* Turns sorted values into a series. */
typedef void (*Shaper)(Series *series, const double *values, guint count);

static void shape_histogram(Series *series, const double *values, guint count)
{
    for (guint first = 0, i = 1; i <= count; i++) {
        if (i == count || values[i] != values[first]) {
            series_add(series, values[first], 100.0 * (i - first) / count, NAN);
            first = i;
        }
    }
}

/* A staircase. Values of 0, which a logarithmic axis cannot hold, raise its first step. */
static void shape_cumulative(Series *series, const double *values, guint count)
{
    guint reached = 0;
    for (guint i = 0; i < count; i++) {
        const bool is_step = i + 1 == count || i - reached >= count / CURVE_POINTS || reached == 0;
        if (values[i] == 0) {
            reached = i + 1;
        } else if (is_step) {
            series_add(series, values[i], 100.0 * reached / count, NAN);
            reached = i + 1;
            series_add(series, values[i], 100.0 * reached / count, NAN);
        }
    }
}

/* How the values of one measure are plotted. */
typedef struct {
    const char *name;
    const char *title;
    const char *x_label;
    const char *y_label;
    const char *note;
    PlotStyle style;
    Scale scale;
    Measure measure;
    Shaper shape;
} Distribution;

static Plot *distribution_plot(const Distribution *distribution)
{
    Plot *plot = plot_new(distribution->name, distribution->style, distribution->title);
    plot->x_label = distribution->x_label;
    plot->y_label = distribution->y_label;
    plot->scale = distribution->scale;
    plot_note(plot, distribution->note);
    return plot;
}

static void add_kind(const Report *report, const GPtrArray *all, const Distribution *distribution,
                     OperationKind kind, Plot *plot)
{
    for (uint32_t run = 0; run < report->count; run++) {
        const Costs *costs = all->pdata[run];
        if (costs->families[kind].samples[distribution->measure].most > 0) {
            g_autoptr(GArray) values = costs_values(costs, kind, distribution->measure);
            statistics_sort((double *)values->data, values->len);
            Series *series = report->count > 1
                                 ? report_series(report, plot, run, NULL)
                                 : plot_series(plot, SERIES_MEASURED, kind_name(kind));
            note_caveats(report, run, &costs->families[kind], plot);
            distribution->shape(series, (const double *)values->data, values->len);
        }
    }
}

/* A lone run's kinds share one plot. Several runs have a plot for each kind. */
static void add_distribution(const Report *report, const GPtrArray *all,
                             const Distribution *distribution)
{
    g_autoptr(Plot) whole = distribution_plot(distribution);
    for (OperationKind kind = 0; kind < KIND_COUNT; kind++) {
        add_kind(report, all, distribution, kind, whole);
    }
    if (whole->series->len == 0) {
        return;
    }
    page_heading(report->page, distribution->x_label);
    if (report->count == 1) {
        const Series *first = whole->series->pdata[0];
        whole->title = whole->series->len > 1
                           ? whole->title
                           : plot_text(whole, "%s: %s", whole->title, first->label);
        page_plot(report->page, whole);
    }
    for (OperationKind kind = 0; report->count > 1 && kind < KIND_COUNT; kind++) {
        g_autoptr(Plot) plot = distribution_plot(distribution);
        add_kind(report, all, distribution, kind, plot);
        const Series *only = plot->series->len == 1 ? plot->series->pdata[0] : NULL;
        plot->name = plot_text(plot, "%s-%s", plot->name, kind_name(kind));
        plot->title = plot_text(plot, "%s: %s%s%s", plot->title, kind_name(kind),
                                only != NULL ? ", " : "", only != NULL ? only->label : "");
        page_plot(report->page, plot);
    }
    add_percentiles(report, all, distribution->measure, distribution->x_label);
}

bool section_distributions(const Report *report, G_GNUC_UNUSED GError **error)
{
    static const Distribution DISTRIBUTIONS[] = {
        {"hops", "Hop distribution", "Hops", "Operations of that kind (%)", NULL, PLOT_HISTOGRAM,
         SCALE_LINEAR, MEASURE_HOPS, shape_histogram},
        {"latency", "Latency distribution", "Latency (simulated s)",
         "Operations that had ended (%)",
         "From an operation's start to its end, without those that failed.", PLOT_CURVES,
         SCALE_LOG_X, MEASURE_SECONDS, shape_cumulative},
        {"stretch", "Stretch distribution", "Stretch", "Operations at or below it (%)",
         "A lookup's time over the direct round trip between the asker and the owner.", PLOT_CURVES,
         SCALE_LOG_X, MEASURE_STRETCH, shape_cumulative},
    };
    g_autoptr(GPtrArray) all = costs_of_runs(report);
    for (size_t i = 0; i < G_N_ELEMENTS(DISTRIBUTIONS); i++) {
        add_distribution(report, all, &DISTRIBUTIONS[i]);
    }
    return true;
}
