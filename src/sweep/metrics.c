#include "sweep/metrics.h"

#include "base/text.h"
#include "overlays/registry.h"
#include "results/metrics/family_metrics.h"
#include "results/metrics/load.h"
#include "results/read/traffic.h"
#include "sim/series.h"
#include "sweep/result.h"

#include <math.h>
#include <string.h>

#define SECONDS SECONDS_QUANTITY
#define OVER_MEAN "Keys per host, over the mean"
#define RATE "Messages for each node and second"
#define PEERS "Routing table (distinct peers)"

static const Metric OF_RUN[] = {
    {"members", "Members at the end (nodes)", "Nodes", .is_original = true},
    {"messages", "Messages in the whole run", "Messages", .is_original = true},
    {"bytes", "Traffic in the whole run (bytes)", "Traffic (bytes)", .is_original = true},
    {"maintenance_messages", "Maintenance messages in the whole run", "Messages",
     .is_original = true},
    {"simulated_seconds", SECONDS, SECONDS, .is_original = true},
    {"invalid_percent", "Invalid runs (%)", "Runs (%)", .is_sum = false},
    {"repair_messages", "Repair messages in the whole run", "Messages", .is_sum = true},
    {"healing_seconds", "Last fault to valid tables (simulated s)", SECONDS, .is_sum = false},
    {"unhealed_percent", "Runs that never healed (%)", "Runs (%)", .is_sum = false},
    {"remote_percent", "Messages that cross sites (%)", "Messages that cross sites (%)",
     .is_sum = false},
    {0},
};

/* These follow the overlays' own. */
static const Metric OF_NODES[] = {
    {"table_mean", "Mean routing table (distinct peers)", PEERS, .is_original = true},
    {"table_max", "Largest routing table (distinct peers)", PEERS, .is_original = true},
    {"busiest_percent", "Busiest node's share of the load (%)", "Share of the load (%)",
     .is_original = true},
    {"host_keys_mean", "Mean keys per host", "Keys per host", .is_sum = false},
    {"host_keys_max", "Keys of the fullest host", "Keys per host", .is_sum = false},
    {"host_keys_p1_ratio", "Keys per host over the mean, 1st percentile", OVER_MEAN,
     .is_sum = false},
    {"host_keys_p99_ratio", "Keys per host over the mean, 99th percentile", OVER_MEAN,
     .is_sum = false},
    {"span_seconds", "First start to last end (simulated s)", SECONDS, .is_original = true},
    {"busy_seconds", "Time with an operation under way (simulated s)", SECONDS,
     .is_original = true},
    {0},
};

/* These follow those of the operations. */
static const Metric OF_WINDOW[] = {
    {"window_messages", "Messages in the window", "Messages", .is_sum = false},
    {"maintenance_per_node_second", "Maintenance messages for each node and second", RATE,
     .is_sum = false},
    {"bytes_per_node_second", "Bytes for each node and second", "Bytes for each node and second",
     .is_sum = false},
    {"messages_per_node_second", RATE, RATE, .is_sum = false},
    {"repair_per_node_second", "Repair messages for each node and second", RATE, .is_sum = false},
    {"window_bytes", "Traffic in the window (bytes)", "Traffic (bytes)", .is_sum = false},
    {"window_maintenance_messages", "Maintenance messages in the window", "Messages",
     .is_sum = false},
    {"window_repair_messages", "Repair messages in the window", "Messages", .is_sum = false},
    {"window_remote_percent", "Messages in the window that cross sites (%)",
     "Messages that cross sites (%)", .is_sum = false},
    {"node_seconds", "Members summed over the window (node-seconds)", "Node-seconds",
     .is_sum = false},
    {"overrun_percent", "Messages sent after the horizon (%)", "Messages (%)", .is_sum = false},
    {"lost", "Messages lost in the whole run", "Messages", .is_sum = false},
    {"live_timeouts", "Time-outs on live nodes", "Time-outs", .is_sum = false},
    {0},
};

#define DELAY(name, which)                                                                         \
    {                                                                                              \
        DELIVERY_PREFIX "seconds_" name, which " delay to those reached (simulated s)",            \
            "Delay to those reached (simulated s)", .is_sum = false                                \
    }

static const Metric OF_DELIVERIES[] = {
    DELAY("min", "Least"),
    DELAY("mean", "Mean"),
    DELAY("median", "Median"),
    DELAY("p90", "90th percentile of the"),
    DELAY("p95", "95th percentile of the"),
    DELAY("p99", "99th percentile of the"),
    DELAY("max", "Longest"),
    {DELIVERY_PREFIX "reach_percent", "Members reached, authors apart (%)", "Members reached (%)",
     .is_sum = false},
    {DELIVERY_PREFIX "redundancy", "Spare copies per receiver", "Copies", .is_sum = false},
    {DELIVERY_PREFIX "last_hops_mean", "Mean hops to the last receiver", "Hops", .is_sum = false},
    {DELIVERY_PREFIX "bytes_per_receiver", "Bytes per receiver, without maintenance",
     "Bytes, without maintenance", .is_sum = false},
    {0},
};

typedef struct {
    GArray *list;
    GHashTable *positions; /* By name, from 1. */
    json_t *own_labels;
} Catalogue;

static void append_metrics(GArray *list, const Metric *metrics)
{
    for (; metrics != NULL && metrics->name != NULL; metrics++) {
        g_array_append_val(list, *metrics);
    }
}

static void append_families(GArray *list)
{
    for (OperationKind kind = 0; kind < KIND_COUNT; kind++) {
        family_metrics_list(list, kind_name(kind), kind_name(kind), true);
    }
    for (const Protocol *const *overlay = registry_overlays(); *overlay != NULL; overlay++) {
        const OperationVariant *variant = registry_views(*overlay)->variants;
        for (; variant != NULL && variant->name != NULL; variant++) {
            family_metrics_list(list, variant->name, variant->noun, variant->is_original);
        }
    }
    family_metrics_list(list, FAMILY_OF_ALL, FAMILY_OF_ALL, true);
}

/* Overlays may share a metric. */
static void add_distinct(Catalogue *catalogue, const GArray *metrics, bool is_original)
{
    for (guint i = 0; i < metrics->len; i++) {
        const Metric *metric = &g_array_index(metrics, Metric, i);
        if (metric->is_original == is_original &&
            !g_hash_table_contains(catalogue->positions, metric->name)) {
            g_array_append_val(catalogue->list, *metric);
            g_hash_table_insert(catalogue->positions, (void *)metric->name,
                                GUINT_TO_POINTER(catalogue->list->len));
        }
    }
}

/* Made at the first call, so every overlay must be registered by then. */
static Catalogue *catalogue_get(void)
{
    static Catalogue catalogue;
    if (catalogue.list != NULL) {
        return &catalogue;
    }
    g_autoptr(GArray) all = g_array_new(false, false, sizeof(Metric));
    append_metrics(all, OF_RUN);
    for (const Protocol *const *overlay = registry_overlays(); *overlay != NULL; overlay++) {
        append_metrics(all, registry_views(*overlay)->metrics);
    }
    append_metrics(all, OF_NODES);
    append_families(all);
    append_metrics(all, OF_WINDOW);
    for (const Protocol *const *overlay = registry_overlays(); *overlay != NULL; overlay++) {
        append_metrics(all, registry_views(*overlay)->load_metrics);
    }
    append_metrics(all, OF_DELIVERIES);
    catalogue = (Catalogue){g_array_new(true, true, sizeof(Metric)),
                            g_hash_table_new(g_str_hash, g_str_equal), json_object()};
    add_distinct(&catalogue, all, true);
    add_distinct(&catalogue, all, false);
    return &catalogue;
}

const Metric *metric_list(void)
{
    return &g_array_index(catalogue_get()->list, Metric, 0);
}

const Metric *metric_find(const char *name)
{
    const guint position = GPOINTER_TO_UINT(g_hash_table_lookup(catalogue_get()->positions, name));
    return position == 0 ? NULL : &metric_list()[position - 1];
}

void metrics_add_own(json_t *labels)
{
    Catalogue *catalogue = catalogue_get();
    g_autoptr(GArray) added = g_array_new(false, false, sizeof(Metric));
    const char *name = NULL;
    json_t *label = NULL;
    json_object_foreach(labels, name, label)
    {
        if (json_is_string(label)) {
            const Metric metric = {g_intern_string(name), g_intern_string(json_string_value(label)),
                                   .quantity = "The overlay's own figure"};
            g_array_append_val(added, metric);
        }
    }
    add_distinct(catalogue, added, false);
    json_object_update_missing(catalogue->own_labels, labels);
}

void metrics_add_overlay(const Protocol *overlay)
{
    g_autoptr(GArray) own = own_metrics_list(overlay);
    json_auto_t *labels = json_object();
    for (guint i = 0; i < own->len; i++) {
        const OwnMetric *metric = &g_array_index(own, OwnMetric, i);
        json_object_set_new(labels, metric->name, json_string(metric->label));
    }
    metrics_add_own(labels);
}

json_t *metrics_own_labels(void)
{
    return catalogue_get()->own_labels;
}

char *metric_suggest(const char *typed)
{
    const GArray *list = catalogue_get()->list;
    g_autofree const char **names = g_new0(const char *, list->len + 1);
    for (guint i = 0; i < list->len; i++) {
        names[i] = g_array_index(list, Metric, i).name;
    }
    return text_suggest(typed, names, "");
}

static void set_known(json_t *metrics, const char *name, double value)
{
    g_assert(metric_find(name) != NULL);
    if (isfinite(value)) {
        json_object_set_new(metrics, name, json_real(value));
    }
}

static void add_summary(json_t *metrics, json_t *summary)
{
    const char *key = NULL;
    json_t *value = NULL;
    metrics_add_own(json_object_get(summary, "labels"));
    json_object_foreach(summary, key, value)
    {
        const char *name = g_str_equal(key, "nodes") ? "members" : key;
        if (json_is_number(value) && metric_find(name) != NULL) {
            set_known(metrics, name, json_number_value(value));
        }
    }
    set_known(metrics, "invalid_percent",
              json_is_true(json_object_get(summary, "valid")) ? 0 : 100);
    if (json_object_get(summary, "window") != NULL) {
        set_known(metrics, "overrun_percent",
                  100 * summary_number(summary, "overrun_messages") /
                      summary_number(summary, "messages"));
        set_known(metrics, "live_timeouts",
                  summary_number(json_object_get(summary, "timeouts"), "on_live_nodes"));
    }
    const json_t *healing = json_object_get(summary, "healing_seconds");
    if (healing != NULL) {
        set_known(metrics, "unhealed_percent", json_is_number(healing) ? 0 : 100);
    }
}

/* Two windows end alike, so with as many broadcasts they have the same ones. */
static bool add_deliveries(json_t *metrics, const Costs *costs, GError **error)
{
    const Cost *broadcasts = &costs->families[KIND_BROADCAST];
    const json_t *deliveries = json_object_get(costs->run->summary, "deliveries");
    const double count = (double)(broadcasts->count - broadcasts->failed);
    const json_t *window = json_object_get(costs->run->summary, "window");
    const bool is_moved = window != NULL && summary_number(window, "from") != costs->from_seconds;
    if (is_moved && count > 0 && count != summary_number(deliveries, "broadcasts")) {
        return fail_at(error, costs->run->folder, 0, "has the deliveries of another window");
    }
    for (const Metric *metric = OF_DELIVERIES; count > 0 && metric->name != NULL; metric++) {
        const json_t *value = json_object_get(deliveries, metric->name + strlen(DELIVERY_PREFIX));
        set_known(metrics, metric->name, json_is_number(value) ? json_number_value(value) : NAN);
    }
    return true;
}

static bool add_operations(json_t *metrics, const RunData *run, double from_seconds, GError **error)
{
    g_autoptr(Costs) costs = costs_of(run, from_seconds);
    if (costs->all->samples[MEASURE_SECONDS].count > 0) {
        set_known(metrics, "span_seconds", costs->span_seconds);
        set_known(metrics, "busy_seconds", costs->busy_seconds);
    }
    for (uint32_t family = 0; family < costs->count; family++) {
        family_metrics_measure(metrics, costs, family);
    }
    return add_deliveries(metrics, costs, error);
}

static bool add_traffic(json_t *metrics, const char *folder, GError **error)
{
    Upkeep upkeep = {0};
    g_autoptr(GArray) flows =
        traffic_upkeep(folder, &upkeep, error) ? traffic_flows(folder, false, error) : NULL;
    if (flows == NULL) {
        return false;
    }
    set_known(metrics, "maintenance_messages", upkeep.maintenance);
    set_known(metrics, "repair_messages", upkeep.repair > 0 ? upkeep.repair : NAN);
    set_known(metrics, "remote_percent", traffic_remote_percent(flows));
    return true;
}

static bool add_window(json_t *metrics, const char *folder, double from_seconds, GError **error)
{
    WindowTraffic window;
    if (!traffic_window(folder, from_seconds, &window, error)) {
        return false;
    }
    const struct {
        const char *total;
        const char *rate;
        double value;
    } costs[] = {
        {"window_messages", "messages_per_node_second", window.messages},
        {"window_bytes", "bytes_per_node_second", window.bytes},
        {"window_maintenance_messages", "maintenance_per_node_second", window.upkeep.maintenance},
        {"window_repair_messages", "repair_per_node_second", window.upkeep.repair}};
    for (size_t i = 0; i < G_N_ELEMENTS(costs); i++) {
        set_known(metrics, costs[i].total, costs[i].value);
        set_known(metrics, costs[i].rate, costs[i].value / window.node_seconds);
    }
    set_known(metrics, "window_remote_percent", 100 * window.remote / window.messages);
    set_known(metrics, "node_seconds", window.node_seconds);
    return true;
}

static bool add_host_keys(json_t *metrics, const char *folder, GError **error)
{
    HostKeys keys;
    if (!load_host_keys(folder, &keys, error)) {
        return false;
    }
    set_known(metrics, "host_keys_mean", keys.mean);
    set_known(metrics, "host_keys_max", keys.most);
    set_known(metrics, "host_keys_p1_ratio", keys.percentiles.p1 / keys.mean);
    set_known(metrics, "host_keys_p99_ratio", keys.percentiles.p99 / keys.mean);
    return true;
}

json_t *metrics_measure(const char *folder, double from_seconds, GError **error)
{
    g_autoptr(Result) result = result_open(folder, error);
    if (result == NULL) {
        return NULL;
    }
    json_auto_t *metrics = json_object();
    add_summary(metrics, (json_t *)result->data.summary);
    if (!add_operations(metrics, &result->data, from_seconds, error)) {
        return NULL;
    }
    /* nodes.csv knows only the window that was simulated. */
    if (result->views->measure_loads != NULL &&
        summary_number(json_object_get(result->data.summary, "window"), "from") == from_seconds) {
        result->views->measure_loads(&result->data, metrics);
    }
    Sample tables = {0};
    double busiest_percent = NAN;
    if ((result->views->table_sizes != NULL &&
         !result->views->table_sizes(folder, &tables, error)) ||
        !load_busiest_percent(folder, from_seconds, &busiest_percent, error) ||
        !add_traffic(metrics, folder, error) || !add_window(metrics, folder, from_seconds, error) ||
        !add_host_keys(metrics, folder, error)) {
        return NULL;
    }
    set_known(metrics, "table_mean", sample_mean(&tables));
    set_known(metrics, "table_max", sample_most(&tables));
    set_known(metrics, "busiest_percent", busiest_percent);
    return json_incref(metrics);
}
