#include "report/sweep_plot.h"

#include "base/parse.h"
#include "plot/format.h"
#include "report/sweep_tables.h"

#include <math.h>

enum {
    MOST_LISTED_POINTS = 8 /* In one footnote. */
};

typedef struct {
    const Experiment *experiment;
    const Figure *figure;
    const GArray *findings;
    GPtrArray *shown; /* Finding: ours, then the published ones. */
    Plot *plot;
} Drawing;

static bool is_selected(const Drawing *drawing, const Finding *finding)
{
    const bool is_published_total =
        finding->source != NULL &&
        g_strcmp0(drawing->figure->older_metric, finding->metric->name) == 0;
    return (is_published_total ||
            name_position(drawing->figure->metrics, finding->metric->name) >= 0) &&
           figure_selects(drawing->figure, drawing->experiment->columns, finding->values);
}

/* NULL unless x is a metric. */
static const Finding *x_finding_of(const Drawing *drawing, const Finding *finding)
{
    const Metric *metric = drawing->figure->x_metric;
    return metric != NULL ? findings_sibling(drawing->findings, finding, metric) : NULL;
}

static bool has_x(const Drawing *drawing, const Finding *finding)
{
    if (drawing->figure->x_metric != NULL) {
        const Finding *x = x_finding_of(drawing, finding);
        return x != NULL && !isnan(x->value);
    }
    const char *x = finding->values[drawing->figure->x];
    return x != NULL && x[0] != '\0';
}

static bool x_as_number(const Drawing *drawing, const Finding *finding, double *x)
{
    const char *text = finding->values[drawing->figure->x];
    return text != NULL && parse_real("x", text, -G_MAXDOUBLE, G_MAXDOUBLE, x, NULL);
}

static PlotStyle style_of(const Drawing *drawing)
{
    for (guint i = 0; drawing->figure->x_metric == NULL && i < drawing->shown->len; i++) {
        double x = 0;
        if (!x_as_number(drawing, drawing->shown->pdata[i], &x)) {
            return PLOT_BARS;
        }
    }
    return PLOT_POINTS;
}

/* Whether a column other than x takes several values. With a metric as x, no line joins cases. */
static bool distinguishes(const Drawing *drawing, uint32_t column)
{
    const uint32_t x = drawing->figure->x;
    const bool is_joined =
        column == x && (drawing->figure->x_metric == NULL ||
                        !g_str_equal(drawing->experiment->columns[x], CASE_COLUMN));
    const char *seen = NULL;
    for (guint i = 0; !is_joined && i < drawing->shown->len; i++) {
        const char *value = ((const Finding *)drawing->shown->pdata[i])->values[column];
        if (value != NULL && value[0] != '\0') {
            if (seen != NULL && !g_str_equal(seen, value)) {
                return true;
            }
            seen = value;
        }
    }
    return false;
}

/* What sets a finding's series apart from the others; empty if there is only one. */
static const char *label_of(const Drawing *drawing, const Finding *finding)
{
    g_autoptr(GString) label = g_string_new(NULL);
    for (uint32_t i = 0; i < finding->column_count; i++) {
        const char *column = drawing->experiment->columns[i];
        const char *value = finding->values[i];
        if (value != NULL && value[0] != '\0' && distinguishes(drawing, i)) {
            const bool is_case = g_str_equal(column, CASE_COLUMN);
            g_string_append_printf(label, ", %s%s%s", is_case ? "" : column, is_case ? "" : " ",
                                   value);
        }
    }
    if (drawing->figure->metrics[1] != NULL) {
        g_string_append_printf(label, ", %s", finding->metric->label);
        g_string_replace(label, " for each node and second", "", 0); /* The axis says so. */
    }
    return plot_text(drawing->plot, "%s", label->len > 0 ? label->str + 2 : "");
}

static Series *series_of(const Drawing *drawing, const Finding *finding)
{
    Plot *plot = drawing->plot;
    const char *label = label_of(drawing, finding);
    const char *ours = label[0] != '\0' ? label : "ringtree";
    if (finding->source == NULL) {
        return plot_series(plot, SERIES_MEASURED, ours);
    }
    Series *series = plot_series(plot, SERIES_PUBLISHED,
                                 plot_text(plot, "%s%spublished (%s)", label,
                                           label[0] != '\0' ? ", " : "", finding->source));
    for (guint i = 0; label[0] != '\0' && i < plot->series->len; i++) {
        const Series *other = plot->series->pdata[i];
        if (other->kind == SERIES_MEASURED && g_str_equal(other->label, ours)) {
            series->colour = other->colour;
        }
    }
    return series;
}

static Entry entry_of(const Drawing *drawing, const Finding *finding)
{
    Plot *plot = drawing->plot;
    const char *value = finding->values[drawing->figure->x];
    Entry entry = {.row = value != NULL ? value : "",
                   .series = series_of(drawing, finding),
                   .label = label_of(drawing, finding),
                   .finding = finding,
                   .x_finding = x_finding_of(drawing, finding)};
    if (plot->style == PLOT_BARS) {
        entry.x = plot_category(plot, value);
    } else if (x_as_number(drawing, finding, &entry.x)) {
        entry.row = entry.x == floor(entry.x) ? plot_text(plot, "%s", format_number(entry.x).text)
                                              : plot_text(plot, "%.10g", entry.x);
    }
    entry.x = entry.x_finding != NULL ? entry.x_finding->value : entry.x;
    return entry;
}

static void add_entry(const Drawing *drawing, const Entry *entry)
{
    Plot *plot = drawing->plot;
    const Finding *finding = entry->finding;
    const Datum datum = {entry->x, finding->value, finding->ci95,
                         entry->x_finding != NULL ? entry->x_finding->ci95 : 0};
    if (!isnan(datum.y)) {
        series_add_datum((Series *)entry->series, datum);
    }
    const bool is_named = entry->x_finding != NULL && !g_str_equal(entry->row, entry->label);
    g_autofree char *caveats = sweep_caveats_in_short(finding);
    g_autofree char *mark = g_strconcat(is_named ? entry->row : "",
                                        is_named && caveats[0] != '\0' ? ": " : "", caveats, NULL);
    if (mark[0] != '\0') {
        plot_mark(plot, entry->series, datum, mark);
    }
    if (finding->ci95 > 0) {
        plot_note(plot, "Means over the seeds, with 95% confidence intervals.");
    }
    plot_note(plot, finding->note);
}

/* Lists the points of a series that have a caveat, or the worst of them if they are many. */
static void add_footnote(Plot *plot, const GArray *entries, const Series *series, CaveatKind kind,
                         bool of_x)
{
    g_autoptr(GString) list = g_string_new(NULL);
    Caveat worst = {0};
    const char *worst_row = NULL;
    guint count = 0;
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        const Finding *finding = of_x ? entry->x_finding : entry->finding;
        const Caveat caveat =
            entry->series == series && finding != NULL ? sweep_caveat(finding, kind) : (Caveat){0};
        if (caveat.percent > 0) {
            g_string_append_printf(list, "%s%s%s%s", count++ > 0 ? "; " : "", caveat.amount,
                                   entry->row[0] != '\0' ? " at " : "", entry->row);
        }
        if (caveat.percent > worst.percent) {
            worst = caveat;
            worst_row = entry->row;
        }
    }
    if (count > MOST_LISTED_POINTS) {
        g_string_printf(list, "some at %u points, and up to %s at %s", count, worst.amount,
                        worst_row);
    }
    if (count > 0) {
        const char *name = plot->series->len > 1 ? plot_text(plot, " (%s)", series->label) : "";
        plot_footnote(plot, plot_text(plot, "%s%s: %s.", worst.meaning, name, list->str));
    }
}

static void add_footnotes(Plot *plot, const GArray *entries)
{
    for (CaveatKind kind = 0; kind < CAVEAT_COUNT; kind++) {
        for (guint i = 0; i < plot->series->len; i++) {
            add_footnote(plot, entries, plot->series->pdata[i], kind, false);
            add_footnote(plot, entries, plot->series->pdata[i], kind, true);
        }
    }
    for (guint i = 0; i < entries->len; i++) {
        if (g_array_index(entries, Entry, i).finding->invalid_runs > 0) {
            plot_footnote(plot, "† The mean includes invalid runs.");
        }
    }
}

static const char *name_parameter(const Drawing *drawing)
{
    const char *column = drawing->experiment->columns[drawing->figure->x];
    return g_str_equal(column, "nodes")
               ? "Overlay size N (nodes)"
               : plot_text(drawing->plot, "%c%s", g_ascii_toupper(column[0]), column + 1);
}

static void name_axes(const Drawing *drawing)
{
    const Figure *figure = drawing->figure;
    Plot *plot = drawing->plot;
    const char *column = drawing->experiment->columns[figure->x];
    const Metric *metric = metric_find(figure->metrics[0]);
    const char *quantity = figure->metrics[1] != NULL ? metric->quantity : metric->label;
    plot->y_label = figure->y_label != NULL ? figure->y_label : quantity;
    plot->x_label = figure->x_label != NULL    ? figure->x_label
                    : figure->x_metric != NULL ? figure->x_metric->label
                                               : name_parameter(drawing);
    if (plot->title == NULL) {
        plot->title = plot_text(plot, "%s, by %s", quantity,
                                figure->x_metric != NULL ? figure->x_metric->name : column);
    }
    if (figure->x_metric != NULL && !g_str_equal(column, CASE_COLUMN)) {
        plot_footnote(plot, plot_text(plot, "Beside each point: its %s.", column));
    }
}

static void add_fits(const Drawing *drawing)
{
    Plot *plot = drawing->plot;
    const Figure *figure = drawing->figure;
    const char *column = drawing->experiment->columns[figure->x];
    const char *variable = figure->x_metric != NULL       ? "x"
                           : g_str_equal(column, "nodes") ? "N"
                                                          : column;
    if (plot->style != PLOT_POINTS && figure->growth != GROWTH_NONE) {
        plot_note(plot, "No law is fitted, since x is not a number.");
    }
    const guint count = plot->style == PLOT_POINTS ? plot->series->len : 0;
    for (guint i = 0; i < count; i++) {
        const Series *series = plot->series->pdata[i];
        if (series->kind == SERIES_MEASURED) {
            plot_add_fit(plot, series, figure->growth, figure->fit_from, variable);
        }
    }
}

static void note_unplaced(const Drawing *drawing, const Finding *finding)
{
    Plot *plot = drawing->plot;
    const Figure *figure = drawing->figure;
    if (figure->x_metric == NULL) {
        plot_footnote(plot, plot_text(plot, "Not shown: the case %s, which does not use %s.",
                                      finding->values[0], drawing->experiment->columns[figure->x]));
        return;
    }
    g_autofree char *point = point_runs_describe(drawing->experiment, finding->point);
    plot_footnote(
        plot, plot_text(plot, "Not shown: %s, which has no %s.", point, figure->x_metric->name));
}

static int compare_entries(const void *left, const void *right)
{
    const double first = ((const Entry *)left)->x;
    const double second = ((const Entry *)right)->x;
    return (first > second) - (first < second);
}

static void add_to_page(Page *page, const Drawing *drawing)
{
    Plot *plot = drawing->plot;
    page_heading(page, plot->title);
    if (drawing->shown->len == 0) {
        page_warning(page, "No run has a value to show here.");
        return;
    }
    g_autoptr(GArray) entries = g_array_new(false, false, sizeof(Entry));
    for (guint i = 0; i < drawing->shown->len; i++) {
        const Entry entry = entry_of(drawing, drawing->shown->pdata[i]);
        add_entry(drawing, &entry);
        g_array_append_val(entries, entry);
    }
    g_array_sort(entries, compare_entries);
    add_footnotes(plot, entries);
    add_fits(drawing);
    page_plot(page, plot);
    sweep_tables_add(page, drawing->experiment, plot,
                     drawing->figure->x_metric != NULL ? name_parameter(drawing) : plot->x_label,
                     entries, drawing->findings);
}

void sweep_plot_add(Page *page, const Experiment *experiment, const Figure *figure,
                    const GArray *findings)
{
    g_autoptr(GPtrArray) shown = g_ptr_array_new();
    g_autoptr(GPtrArray) unplaced = g_ptr_array_new();
    Drawing drawing = {
        .experiment = experiment, .figure = figure, .findings = findings, .shown = shown};
    bool has_news = false;
    for (guint i = 0; i < findings->len; i++) {
        Finding *finding = &g_array_index(findings, Finding, i);
        if (is_selected(&drawing, finding) && has_x(&drawing, finding)) {
            g_ptr_array_add(shown, finding);
            has_news |= finding->value != 0 && finding->point != NULL;
        } else if (is_selected(&drawing, finding) && finding->point != NULL) {
            g_ptr_array_add(unplaced, finding);
        }
    }
    if (!has_news && figure->older_metric != NULL) {
        Figure older = *figure;
        older.metrics = (char *[]){(char *)figure->older_metric, NULL};
        older.older_metric = NULL;
        sweep_plot_add(page, experiment, &older, findings);
    }
    if (!has_news && figure->is_default) {
        return;
    }
    g_autoptr(Plot) plot = plot_new(figure->name, style_of(&drawing), figure->title);
    drawing.plot = plot;
    plot->scale = figure->scale;
    name_axes(&drawing);
    plot_note(plot, figure->note);
    for (guint i = 0; i < unplaced->len; i++) {
        note_unplaced(&drawing, unplaced->pdata[i]);
    }
    add_to_page(page, &drawing);
}
