#include "results/metrics/load.h"

#include "base/files.h"
#include "results/read/records.h"

#include <math.h>

typedef struct {
    double from_seconds;
    GHashTable *by_node; /* From the id's text to a double. */
    double busiest;
    double total;
} Loads;

static void add_load(Loads *loads, const char *node, double messages)
{
    double *load = g_hash_table_lookup(loads->by_node, node);
    if (load == NULL) {
        load = g_new0(double, 1);
        g_hash_table_insert(loads->by_node, g_strdup(node), load);
    }
    *load += messages;
    loads->total += messages;
    loads->busiest = fmax(loads->busiest, *load);
}

static bool add_node(void *context, const CsvReader *row, GError **error)
{
    double sent = 0;
    double received = 0;
    if (!records_number(row, "sent", &sent, error) ||
        !records_number(row, "received", &received, error)) {
        return false;
    }
    add_load(context, csv_cell(row, "node"), sent + received);
    return true;
}

static bool add_message(void *context, const CsvReader *row, GError **error)
{
    Loads *loads = context;
    double sent = 0;
    if (!records_number(row, "sent", &sent, error)) {
        return false;
    }
    if (sent >= loads->from_seconds) {
        add_load(loads, csv_cell(row, "from"), 1);
        add_load(loads, csv_cell(row, "to"), csv_cell(row, "received")[0] != '\0');
    }
    return true;
}

bool load_busiest_percent(const char *folder, double from_seconds, double *percent, GError **error)
{
    static const char *const OF_NODES[] = {"node", "sent", "received", NULL};
    static const char *const OF_TRACE[] = {"sent", "received", "from", "to", NULL};
    g_autoptr(GHashTable) by_node = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    Loads loads = {.from_seconds = from_seconds, .by_node = by_node};
    bool is_read = true;
    if (from_seconds == 0) {
        is_read = records_visit(folder, "nodes.csv", OF_NODES, add_node, &loads, error);
    } else if (files_exist(folder, "trace.csv")) {
        is_read = records_visit(folder, "trace.csv", OF_TRACE, add_message, &loads, error);
    }
    *percent = loads.total > 0 ? 100 * loads.busiest / loads.total : NAN;
    return is_read;
}

/* Both lead to the host's count of keys, a double that `by_host` owns. */
typedef struct {
    GHashTable *by_host;
    GHashTable *by_node;
} Tally;

static bool seat_node(void *context, const CsvReader *row, G_GNUC_UNUSED GError **error)
{
    const Tally *tally = context;
    double *count = g_hash_table_lookup(tally->by_host, csv_cell(row, "host"));
    if (count == NULL) {
        count = g_new0(double, 1);
        g_hash_table_insert(tally->by_host, g_strdup(csv_cell(row, "host")), count);
    }
    g_hash_table_insert(tally->by_node, g_strdup(csv_cell(row, "node")), count);
    return true;
}

static bool count_key(void *context, const CsvReader *row, G_GNUC_UNUSED GError **error)
{
    double *count = g_hash_table_lookup(((const Tally *)context)->by_node, csv_cell(row, "node"));
    if (count != NULL && g_str_equal(csv_cell(row, "role"), "owner")) {
        ++*count;
    }
    return true;
}

bool load_host_keys(const char *folder, HostKeys *keys, GError **error)
{
    static const char *const OF_NODES[] = {"node", "host", NULL};
    static const char *const OF_KEYS[] = {"node", "role", NULL};
    g_autoptr(GHashTable) by_host = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) by_node = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Tally tally = {by_host, by_node};
    if (files_exist(folder, "keys.csv") &&
        (!records_visit(folder, "nodes.csv", OF_NODES, seat_node, &tally, error) ||
         !records_visit(folder, "keys.csv", OF_KEYS, count_key, &tally, error))) {
        return false;
    }
    g_autofree double *counts = g_new(double, g_hash_table_size(by_host));
    g_autoptr(GList) hosts = g_hash_table_get_values(by_host);
    uint64_t total = 0;
    uint32_t size = 0;
    for (const GList *host = hosts; host != NULL; host = host->next) {
        counts[size] = *(const double *)host->data;
        total += (uint64_t)counts[size++];
    }
    *keys = (HostKeys){NAN, NAN, percentiles_of(counts, total > 0 ? size : 0)};
    if (total > 0) {
        keys->mean = (double)total / size;
        keys->most = counts[size - 1];
    }
    return true;
}
