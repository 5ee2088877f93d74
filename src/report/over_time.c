/* A run over time: its members, traffic, losses and failures, with its faults marked on them. */
#include "base/files.h"
#include "report/sections.h"

#include <math.h>

enum {
    MOST_STEPS = 1000, /* Of a curve. More slots are merged. */
    MOST_EVENTS = 500, /* Of one kind that can be told apart across a plot. */
};

/* The columns of series.csv. The overlay's samples follow. */
static const char *const SERIES_COLUMNS[] = {
    "time", "members", "messages", "bytes", "maintenance_messages",
    "lost", "started", "failed",   "wrong", NULL};

/* Plots counts within slots as rates. A lone run has a curve for each column, others their sum. */
typedef struct {
    const char *name;
    const char *title;
    const char *quantity;
    const char *columns[2];
    const char *labels[2];
    bool is_second_a_part; /* Of the first, so that they must not be summed. */
    const char *note;
    const char *if_none;
} Rate;

static const Rate RATES[] = {
    {"traffic",
     "Traffic over time",
     "Messages a second",
     {"messages", "maintenance_messages"},
     {"all messages", "maintenance"},
     true,
     NULL,
     NULL},
    {"losses",
     "Lost messages over time",
     "Messages lost a second",
     {"lost"},
     {"lost"},
     false,
     "A message counts when it was sent.",
     "No message was lost."},
    {"failures",
     "Failed or wrong operations over time",
     "Operations a second",
     {"failed", "wrong"},
     {"failed", "wrong"},
     false,
     "An operation counts when it started.",
     "No operation failed, and none gave a wrong answer."},
};

/* A CSV file of numbers, by column. */
typedef struct {
    GStrv names;
    GPtrArray *columns; /* Arrays of double. */
} Table;

static void free_table(void *data)
{
    Table *table = data;
    g_strfreev(table->names);
    g_ptr_array_unref(table->columns);
    g_free(table);
}

static bool read_numbers(void *context, const CsvReader *row, GError **error)
{
    Table *table = context;
    table->names = table->names != NULL ? table->names : g_strdupv((GStrv)csv_columns(row));
    for (guint i = 0; table->names[i] != NULL; i++) {
        if (i == table->columns->len) {
            g_ptr_array_add(table->columns, g_array_new(false, false, sizeof(double)));
        }
        const char *cell = csv_cell_at(row, i);
        char *end = NULL;
        const double value = *cell != '\0' ? g_ascii_strtod(cell, &end) : NAN;
        if (end != NULL && (*end != '\0' || !isfinite(value))) {
            return fail_at(error, csv_path(row), csv_line(row), "%s '%s' is no number",
                           table->names[i], cell);
        }
        g_array_append_val((GArray *)table->columns->pdata[i], value);
    }
    return true;
}

/* One Table for each run. It has no columns for a folder without the file. */
static GPtrArray *read_tables(const Report *report, const char *name, const char *const *columns,
                              GError **error)
{
    g_autoptr(GPtrArray) tables = g_ptr_array_new_with_free_func(free_table);
    for (uint32_t run = 0; run < report->count; run++) {
        const char *folder = report->results[run]->data.folder;
        Table *table = g_new(Table, 1);
        *table = (Table){NULL, g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
        g_ptr_array_add(tables, table);
        if (files_exist(folder, name) &&
            !records_visit(folder, name, columns, read_numbers, table, error)) {
            return NULL;
        }
    }
    return g_steal_pointer(&tables);
}

static guint row_count(const Table *table)
{
    return table->columns->len > 0 ? ((const GArray *)table->columns->pdata[0])->len : 0;
}

/* Or NULL. */
static const double *column_of(const Table *table, const char *name)
{
    for (guint i = 0; name != NULL && i < table->columns->len; i++) {
        if (g_str_equal(table->names[i], name)) {
            return (const double *)((const GArray *)table->columns->pdata[i])->data;
        }
    }
    return NULL;
}

/* A value holds until the next: joining two directly would invent what lies between them. */
static void add_step(Series *series, double time, double value)
{
    if (series->data->len > 0) {
        const double before = g_array_index(series->data, Datum, series->data->len - 1).y;
        if (before != value) {
            series_add(series, time, before, NAN);
        }
    }
    series_add(series, time, value, NAN);
}

/* Faults and the window. */

static void add_event(Plot *plot, OperationKind kind, double time, double resolution)
{
    /* From the end of the palette, and the same in every plot. */
    static const uint32_t COLOURS[KIND_COUNT] = {
        [KIND_CRASH] = 6, [KIND_REJOIN] = 5, [KIND_DISCONNECT] = 3, [KIND_RECONNECT] = 4};
    Series *series = plot_series(plot, SERIES_EVENTS, kind_name(kind));
    series->colour = COLOURS[kind];
    for (guint i = series->data->len; i-- > 0;) {
        if (fabs(g_array_index(series->data, Datum, i).x - time) <= resolution) {
            return;
        }
    }
    series_add(series, time, 0, NAN);
}

static void add_faults(Plot *plot, const GArray *operations, double resolution)
{
    g_autoptr(GHashTable) crashed = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < operations->len; i++) {
        OperationRecord *operation = &g_array_index(operations, OperationRecord, i);
        OperationKind kind = operation->kind;
        if (operation->has_failed) {
            continue;
        }
        if (kind == KIND_CRASH) {
            g_hash_table_add(crashed, &operation->node);
        } else if (kind == KIND_JOIN && g_hash_table_remove(crashed, &operation->node)) {
            kind = KIND_REJOIN;
        }
        if ((KIND_BIT(kind) & FAULT_VERBS) != 0) {
            add_event(plot, kind, operation->start, resolution);
        }
    }
}

static void shade_window(const Report *report, Plot *plot)
{
    const double from = summary_number(report_window(report, 0), "from");
    const double to = summary_number(report_window(report, 0), "to");
    bool is_shared = from < to;
    for (uint32_t run = 1; run < report->count; run++) {
        is_shared &= summary_number(report_window(report, run), "from") == from &&
                     summary_number(report_window(report, run), "to") == to;
    }
    if (is_shared && (from > 0 || to < plot_extent(plot).most.x)) {
        plot->window_from = from;
        plot->window_to = to;
        plot_footnote(plot,
                      plot_text(plot, "Grey: outside the window from %.15g to %.15g s.", from, to));
    }
}

static void add_plot(const Report *report, Plot *plot, const char *quantity)
{
    const double end = plot_extent(plot).most.x;
    const guint curves = plot->series->len;
    if (end <= 0) {
        return;
    }
    plot->x_label = "Simulated time (s)";
    plot->y_label = quantity;
    for (uint32_t run = 0; run < report->count; run++) {
        add_faults(plot, report->results[run]->data.operations, end / MOST_EVENTS);
    }
    if (report->count > 1 && plot->series->len > curves) {
        plot_note(plot, "The faults of all the runs are marked.");
    }
    shade_window(report, plot);
    page_plot(report->page, plot);
}

/* Curves. */

static void add_timeline(const Report *report, const GPtrArray *timelines, const char *column,
                         Plot *plot, const char *quantity)
{
    for (uint32_t run = 0; run < report->count; run++) {
        const Table *table = timelines->pdata[run];
        const double *times = column_of(table, "time");
        const double *values = column_of(table, column);
        const guint rows = row_count(table);
        if (rows == 0) {
            continue;
        }
        Series *series =
            report_series(report, plot, run, g_str_equal(column, "nodes") ? "members" : column);
        for (guint row = 0; row < rows; row++) {
            add_step(series, times[row], values[row]);
        }
        const double horizon = summary_number(report_window(report, run), "to");
        if (horizon > times[rows - 1]) {
            add_step(series, horizon, values[rows - 1]);
        }
    }
    add_plot(report, plot, quantity);
}

/* Of the sum of two columns, the second of which may be NULL. Returns whether it is ever above 0.
 */
static bool add_rate_curve(Series *series, const Table *table, const char *first,
                           const char *second)
{
    const double *times = column_of(table, "time");
    const double *counts[] = {column_of(table, first), column_of(table, second)};
    const guint rows = row_count(table);
    const guint merged = (rows - 1) / MOST_STEPS + 1;
    bool has_any = false;
    double start = 0;
    double sum = 0;
    for (guint row = 0; row < rows; row++) {
        sum += counts[0][row] + (counts[1] != NULL ? counts[1][row] : 0);
        if (((row + 1) % merged == 0 || row + 1 == rows) && times[row] > start) {
            series_add(series, start, sum / (times[row] - start), NAN);
            series_add(series, times[row], sum / (times[row] - start), NAN);
            has_any |= sum > 0;
            start = times[row];
            sum = 0;
        }
    }
    return has_any;
}

static void add_rate(const Report *report, const GPtrArray *tables, const Rate *rate)
{
    g_autoptr(Plot) plot = plot_new(rate->name, PLOT_CURVES, rate->title);
    plot->is_jagged = true;
    plot_note(plot, rate->note);
    bool has_series = false;
    bool has_any = false;
    for (uint32_t run = 0; run < report->count; run++) {
        const Table *table = tables->pdata[run];
        if (row_count(table) == 0) {
            continue;
        }
        has_series = true;
        if (report->count > 1) {
            has_any |=
                add_rate_curve(report_series(report, plot, run, NULL), table, rate->columns[0],
                               rate->is_second_a_part ? NULL : rate->columns[1]);
        }
        for (size_t i = 0; report->count == 1 && i < 2 && rate->columns[i] != NULL; i++) {
            Series *series = plot_series(plot, SERIES_MEASURED, rate->labels[i]);
            if (add_rate_curve(series, table, rate->columns[i], NULL)) {
                has_any = true;
            } else {
                g_ptr_array_remove(plot->series, series);
            }
        }
    }
    if (has_any) {
        if (report->count == 1 && plot->series->len == 1 && rate->columns[1] != NULL &&
            !rate->is_second_a_part) {
            plot_note(plot, plot_text(plot, "All of them were %s.",
                                      ((Series *)plot->series->pdata[0])->label));
        }
        add_plot(report, plot, rate->quantity);
    } else if (has_series && rate->if_none != NULL) {
        page_paragraph(report->page, "%s", rate->if_none);
    }
}

/* An overlay names its samples, so their plots are numbered. */
static void add_sample(const Report *report, const GPtrArray *tables, const char *column,
                       guint number)
{
    g_autoptr(Plot) plot = plot_new(NULL, PLOT_CURVES, NULL);
    plot->name = plot_text(plot, "sample-%u", number);
    const char *label = column;
    bool is_counter = false;
    for (uint32_t run = 0; run < report->count; run++) {
        const json_t *summary = report->results[run]->data.summary;
        const char *own =
            json_string_value(json_object_get(json_object_get(summary, "labels"), column));
        label = own != NULL ? own : label;
        is_counter |= json_is_integer(json_object_get(summary, column));
    }
    for (uint32_t run = 0; run < report->count; run++) {
        const Table *table = tables->pdata[run];
        const double *times = column_of(table, "time");
        const double *values = column_of(table, column);
        const guint rows = values != NULL ? row_count(table) : 0;
        if (is_counter && rows > 0) {
            add_rate_curve(report_series(report, plot, run, label), table, column, NULL);
        }
        for (guint row = 0; !is_counter && row < rows; row += (rows - 1) / MOST_STEPS + 1) {
            if (!isnan(values[row])) {
                series_add(report_series(report, plot, run, label), times[row], values[row], NAN);
            }
        }
    }
    plot->title = plot_text(plot, "%s, over time", label);
    plot->is_jagged = is_counter;
    add_plot(report, plot, is_counter ? plot_text(plot, "%s, a second", label) : label);
}

static void add_samples(const Report *report, const GPtrArray *tables)
{
    g_autoptr(GHashTable) drawn = g_hash_table_new(g_str_hash, g_str_equal);
    for (uint32_t run = 0; run < report->count; run++) {
        const Table *table = tables->pdata[run];
        for (guint i = 0; i < table->columns->len; i++) {
            if (!g_strv_contains(SERIES_COLUMNS, table->names[i]) &&
                g_hash_table_add(drawn, table->names[i])) {
                add_sample(report, tables, table->names[i], g_hash_table_size(drawn));
            }
        }
    }
}

bool section_timeline(const Report *report, GError **error)
{
    static const char *const COLUMNS[] = {"time", "nodes", "messages", NULL};
    g_autoptr(GPtrArray) timelines = read_tables(report, "timeline.csv", COLUMNS, error);
    g_autoptr(GPtrArray) tables =
        timelines != NULL ? read_tables(report, "series.csv", SERIES_COLUMNS, error) : NULL;
    if (tables == NULL) {
        return false;
    }
    page_heading(report->page, "Over time");
    g_autoptr(Plot) members = plot_new("members", PLOT_CURVES, "Members over time");
    add_timeline(report, timelines, "nodes", members, "Members (nodes)");
    for (size_t i = 0; i < G_N_ELEMENTS(RATES); i++) {
        add_rate(report, tables, &RATES[i]);
    }
    add_samples(report, tables);
    g_autoptr(Plot) messages = plot_new("timeline", PLOT_CURVES, "Messages since the start");
    add_timeline(report, timelines, "messages", messages, "Messages, cumulative");
    return true;
}
