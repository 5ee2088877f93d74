/* The messages of a run's window, by cause, by type and by node. */
#include "plot/format.h"
#include "report/sections.h"

#include <inttypes.h>
#include <math.h>

enum {
    DETAILED_RANKS = 100,
    BUSIEST_NODES = 5,
    MOST_CATEGORIES = 20,
    FEWEST_CATEGORIES = 6,
    USUAL_BARS = 48, /* Of all runs together. */
};

typedef struct {
    const char *name; /* Interned. */
    double count;
    double bytes;
} Total;

/* Sums the rows of messages.csv that agree on one column. */
typedef struct {
    const char *column;
    GArray *totals;
} Grouping;

static void add_total(GArray *totals, Total total)
{
    for (guint i = 0; i < totals->len; i++) {
        Total *earlier = &g_array_index(totals, Total, i);
        if (earlier->name == total.name) {
            earlier->count += total.count;
            earlier->bytes += total.bytes;
            return;
        }
    }
    g_array_append_val(totals, total);
}

static bool read_total(void *context, const CsvReader *row, GError **error)
{
    const Grouping *grouping = context;
    const bool has_window = csv_cell(row, "window_count") != NULL;
    Total total = {.name = g_intern_string(csv_cell(row, grouping->column))};
    if (!records_number(row, has_window ? "window_count" : "count", &total.count, error) ||
        !records_number(row, has_window ? "window_bytes" : "bytes", &total.bytes, error)) {
        return false;
    }
    if (total.count > 0) {
        add_total(grouping->totals, total);
    }
    return true;
}

static int descending(double left, double right)
{
    return (left < right) - (left > right);
}

static int compare_totals(const void *left, const void *right)
{
    return descending(((const Total *)left)->count, ((const Total *)right)->count);
}

/* For each run, an array of Total with the largest first. */
static GPtrArray *read_totals(const Report *report, const char *column, GError **error)
{
    const char *const columns[] = {column, "count", "bytes", NULL};
    g_autoptr(GPtrArray) runs = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (uint32_t run = 0; run < report->count; run++) {
        Grouping grouping = {column, g_array_new(false, false, sizeof(Total))};
        g_ptr_array_add(runs, grouping.totals);
        if (!records_visit(report->results[run]->data.folder, "messages.csv", columns, read_total,
                           &grouping, error)) {
            return NULL;
        }
        g_array_sort(grouping.totals, compare_totals);
    }
    return g_steal_pointer(&runs);
}

/* The plot must fit a page, so the smallest share one bar. Returns its position. */
static guint choose_categories(Plot *plot, const GPtrArray *runs)
{
    g_autoptr(GArray) all = g_array_new(false, false, sizeof(Total));
    for (guint run = 0; run < runs->len; run++) {
        const GArray *totals = runs->pdata[run];
        for (guint i = 0; i < totals->len; i++) {
            add_total(all, g_array_index(totals, Total, i));
        }
    }
    g_array_sort(all, compare_totals);
    const guint most = CLAMP(USUAL_BARS / MAX(runs->len, 1), FEWEST_CATEGORIES, MOST_CATEGORIES);
    for (guint i = 0; i < MIN(all->len, most); i++) {
        plot_category(plot, i + 1 == most && all->len > most
                                ? plot_text(plot, "(%u others)", all->len - i)
                                : g_array_index(all, Total, i).name);
    }
    return most - 1;
}

static void add_totals(const Report *report, uint32_t run, const GArray *totals, guint others,
                       Plot *plot, Sheet *sheet)
{
    double bars[MOST_CATEGORIES] = {0};
    double all = 0;
    for (guint i = 0; i < totals->len; i++) {
        all += g_array_index(totals, Total, i).count;
    }
    const double node_seconds = summary_number(report_window(report, run), "node_seconds");
    for (guint i = 0; i < totals->len; i++) {
        const Total *total = &g_array_index(totals, Total, i);
        guint position = others;
        g_ptr_array_find_with_equal_func(plot->categories, total->name, g_str_equal, &position);
        bars[position] += total->count;
        sheet_row(sheet, total->name);
        sheet_text(sheet, report->labels[run]);
        sheet_number(sheet, total->count);
        sheet_number(sheet, total->bytes);
        sheet_text(sheet, format_fixed(100 * total->count / all, 1).text);
        sheet_text(sheet, format_number(node_seconds > 0 ? total->count / node_seconds : NAN).text);
    }
    for (guint position = 0; position < plot->categories->len; position++) {
        if (bars[position] > 0) {
            series_add(report_series(report, plot, run, "messages"), position, bars[position], NAN);
        }
    }
}

static bool add_breakdown(const Report *report, Plot *plot, const char *column, GError **error)
{
    g_autoptr(GPtrArray) runs = read_totals(report, column, error);
    if (runs == NULL) {
        return false;
    }
    plot->y_label = "Messages";
    report_note_window(report, plot);
    g_autoptr(Sheet) sheet = sheet_new(false);
    sheet_row(sheet, plot->x_label);
    SHEET_TEXTS(sheet, "Run", "Messages", "Bytes", "Share of the messages (%)",
                "Messages for each node and second");
    const guint others = choose_categories(plot, runs);
    for (uint32_t run = 0; run < report->count; run++) {
        add_totals(report, run, runs->pdata[run], others, plot, sheet);
    }
    page_heading(report->page, plot->title);
    if (plot->series->len == 0) {
        page_paragraph(report->page, "No message was sent in the window.");
    }
    page_plot(report->page, plot);
    sheet_print(sheet, report->page);
    return true;
}

bool section_causes(const Report *report, GError **error)
{
    g_autoptr(Plot) plot = plot_new("causes", PLOT_BARS, "Messages by cause");
    plot->x_label = "Cause";
    return add_breakdown(report, plot, "cause", error);
}

bool section_types(const Report *report, GError **error)
{
    g_autoptr(Plot) plot = plot_new("types", PLOT_BARS, "Messages by type");
    plot->x_label = "Type";
    return add_breakdown(report, plot, "type", error);
}

static double load_of(const NodeRecord *node)
{
    return node->sent + node->received;
}

static int compare_loads(const void *left, const void *right)
{
    return descending(load_of(left), load_of(right));
}

static void add_busiest(Sheet *sheet, const char *label, const GArray *ranked, double total)
{
    for (guint i = 0; i < MIN(ranked->len, BUSIEST_NODES); i++) {
        const NodeRecord *node = &g_array_index(ranked, NodeRecord, i);
        g_autofree char *id = g_strdup_printf("%" PRIu64, node->node);
        sheet_row(sheet, id);
        SHEET_TEXTS(sheet, label, node->host);
        sheet_number(sheet, node->sent);
        sheet_number(sheet, node->received);
        sheet_number(sheet, 100 * load_of(node) / total);
    }
}

static void add_spread(Sheet *sheet, const char *label, const GArray *ranked, double total)
{
    g_autofree double *loads = g_new(double, ranked->len);
    for (guint i = 0; i < ranked->len; i++) {
        loads[i] = load_of(&g_array_index(ranked, NodeRecord, i));
    }
    const Percentiles spread = percentiles_of(loads, ranked->len);
    const double values[] = {total / ranked->len, spread.p1, spread.median, spread.p90, spread.p99};
    sheet_row(sheet, label[0] != '\0' ? label : "messages");
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++) {
        sheet_number(sheet, values[i]);
    }
}

static void add_loads(const Report *report, uint32_t run, Plot *plot, Sheet *spread, Sheet *busiest)
{
    const GArray *nodes = report->results[run]->data.nodes;
    g_autoptr(GArray) ranked = g_array_new(false, false, sizeof(NodeRecord));
    g_array_append_vals(ranked, nodes->data, nodes->len);
    g_array_sort(ranked, compare_loads);
    if (ranked->len == 0 || load_of(&g_array_index(ranked, NodeRecord, 0)) == 0) {
        return;
    }
    plot->scale = ranked->len > DETAILED_RANKS ? SCALE_LOG_X : plot->scale;
    Series *series = report_series(report, plot, run, "load");
    double total = 0;
    for (guint i = 0; i < ranked->len; i++) {
        const double load = load_of(&g_array_index(ranked, NodeRecord, i));
        total += load;
        /* Every one of the busiest, then ever fewer, as suits the logarithmic axis. */
        if (i % (i / DETAILED_RANKS + 1) == 0 || i + 1 == ranked->len) {
            series_add(series, i + 1, load, NAN);
        }
    }
    add_spread(spread, report->labels[run], ranked, total);
    add_busiest(busiest, report->labels[run], ranked, total);
}

bool section_load(const Report *report, G_GNUC_UNUSED GError **error)
{
    g_autoptr(Plot) plot = plot_new("load", PLOT_CURVES, "Load per node");
    plot->x_label = "Rank of the node, busiest first";
    plot->y_label = "Messages sent and received";
    plot_note(plot, "For all the nodes that started.");
    report_note_window(report, plot);
    g_autoptr(Sheet) spread = sheet_new(true);
    sheet_row(spread, "Load of a node");
    SHEET_TEXTS(spread, "Mean", "1st percentile", "Median", "90th", "99th");
    g_autoptr(Sheet) busiest = sheet_new(false);
    sheet_row(busiest, "Busiest nodes");
    SHEET_TEXTS(busiest, "Run", "Host", "Sent", "Received", "Share of the load (%)");
    for (uint32_t run = 0; run < report->count; run++) {
        add_loads(report, run, plot, spread, busiest);
    }
    if (plot->series->len > 0) {
        page_heading(report->page, "Load per node");
        page_plot(report->page, plot);
        sheet_print(spread, report->page);
        sheet_print(busiest, report->page);
    }
    return true;
}
