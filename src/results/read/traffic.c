#include "results/read/traffic.h"

#include "base/files.h"

#include <math.h>

static bool add_cause(void *context, const CsvReader *row, GError **error)
{
    Upkeep *upkeep = context;
    const char *cause = csv_cell(row, "cause");
    double count = 0;
    if (!records_number(row, "count", &count, error)) {
        return false;
    }
    if (g_str_equal(cause, "maintenance")) {
        upkeep->maintenance += count;
    } else if (g_str_equal(cause, "repair") || g_str_equal(cause, kind_name(KIND_CRASH))) {
        upkeep->repair += count;
    }
    return true;
}

bool traffic_upkeep(const char *folder, Upkeep *upkeep, GError **error)
{
    static const char *const COLUMNS[] = {"cause", "count", NULL};
    *upkeep = (Upkeep){0};
    return records_visit(folder, "messages.csv", COLUMNS, add_cause, upkeep, error);
}

typedef struct {
    double from_seconds;
    WindowTraffic *window;
} WindowSearch;

static bool match_window(void *context, const CsvReader *row, GError **error)
{
    const WindowSearch *search = context;
    WindowTraffic *window = search->window;
    double from = 0;
    return records_number(row, "start", &from, error) &&
           (!(fabs(from - search->from_seconds) < 0.6e-9) || /* The file has nine decimals. */
            (records_number(row, "messages", &window->messages, error) &&
             records_number(row, "bytes", &window->bytes, error) &&
             records_number(row, "maintenance_messages", &window->upkeep.maintenance, error) &&
             records_number(row, "repair_messages", &window->upkeep.repair, error) &&
             records_number(row, "remote_messages", &window->remote, error) &&
             records_number(row, "node_seconds", &window->node_seconds, error)));
}

bool traffic_window(const char *folder, double from_seconds, WindowTraffic *window, GError **error)
{
    static const char *const COLUMNS[] = {"start", NULL};
    *window = (WindowTraffic){NAN, NAN, {NAN, NAN}, NAN, NAN};
    return !files_exist(folder, "windows.csv") ||
           records_visit(folder, "windows.csv", COLUMNS, match_window,
                         &(WindowSearch){from_seconds, window}, error);
}

typedef struct {
    GArray *flows;
    bool is_in_window;
} FlowReading;

static bool add_flow(void *context, const CsvReader *row, GError **error)
{
    const FlowReading *reading = context;
    Flow flow = {g_intern_string(csv_cell(row, "from")), g_intern_string(csv_cell(row, "to")), 0};
    const bool has_window = reading->is_in_window && csv_cell(row, "window_count") != NULL;
    if (!records_number(row, has_window ? "window_count" : "count", &flow.count, error)) {
        return false;
    }
    if (flow.count > 0) {
        g_array_append_val(reading->flows, flow);
    }
    return true;
}

GArray *traffic_flows(const char *folder, bool is_in_window, GError **error)
{
    static const char *const COLUMNS[] = {"from", "to", "count", NULL};
    g_autoptr(GArray) flows = g_array_new(false, false, sizeof(Flow));
    return !files_exist(folder, "sites.csv") ||
                   records_visit(folder, "sites.csv", COLUMNS, add_flow,
                                 &(FlowReading){flows, is_in_window}, error)
               ? g_steal_pointer(&flows)
               : NULL;
}

double traffic_remote_percent(const GArray *flows)
{
    double all = 0;
    double remote = 0;
    for (guint i = 0; i < flows->len; i++) {
        const Flow *flow = &g_array_index(flows, Flow, i);
        all += flow->count;
        remote += flow->from != flow->to ? flow->count : 0;
    }
    return all > 0 ? 100 * remote / all : NAN;
}
