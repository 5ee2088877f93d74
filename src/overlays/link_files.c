#include "overlays/link_files.h"

#include "base/parse.h"
#include "results/read/summary.h"

#include "base/output.h"

#include <inttypes.h>

static const char KEYS_NAME[] = "keys.csv";

typedef enum {
    ROLE_OWNER,
    ROLE_REPLICA,
    ROLE_DELETED,
} Role;
static const char *const ROLES[] = {"owner", "replica", "deleted", NULL};

typedef struct {
    LinksVisitor visit;
    void *context;
} Reading;

static bool read_row(void *data, const CsvReader *row, GError **error)
{
    const Reading *reading = data;
    NodeId node = 0;
    if (!records_id(row, "node", &node, error)) {
        return false;
    }
    IdList neighbours = {0};
    g_autoptr(GError) cause = NULL;
    if (csv_parse_ids("the neighbour", csv_cell(row, "neighbours"), &neighbours, &cause)) {
        reading->visit(reading->context, node, &neighbours);
    }
    ids_clear(&neighbours);
    return cause == NULL || fail_at(error, csv_path(row), csv_line(row), "%s", cause->message);
}

bool links_visit(const char *folder, LinksVisitor visit, void *context, GError **error)
{
    static const char *const columns[] = {"node", "neighbours", NULL};
    return records_visit(folder, LINKS_NAME, columns, read_row, &(Reading){visit, context}, error);
}

static void write_record(FILE *file, const Record *record, NodeId node, bool is_owner)
{
    const Role role = record->value == NULL ? ROLE_DELETED : is_owner ? ROLE_OWNER : ROLE_REPLICA;
    fprintf(file, "%" PRIu64 ",%" PRIu64 ",%s,", record->key.id, node, ROLES[role]);
    csv_write_text(file, record->key.name);
    fprintf(file, ",%" PRIu64 ",", record->version);
    csv_write_text(file, record->value);
    fputs(CSV_END, file);
}

static bool write_keys(const Inspection *inspection, const char *folder, GError **error)
{
    const ProtocolSettings *settings = inspection->settings;
    FILE *file = output_open(folder, KEYS_NAME, error);
    if (file == NULL) {
        return false;
    }
    fputs("key,node,role,name,version,value" CSV_END, file);
    for (uint32_t i = 0; i < inspection->members.count; i++) {
        const NodeId node = inspection->members.items[i];
        const Store *store = inspection_store_at(inspection, i);
        for (const Record *record = NULL; (record = store_next(store, record)) != NULL;) {
            const NodeId owner =
                settings->protocol->owner(settings->own, &inspection->members, record->key.id);
            write_record(file, record, node, owner == node);
        }
    }
    return output_close(file, KEYS_NAME, error);
}

bool links_write(const Inspection *inspection, const char *folder, G_GNUC_UNUSED json_t *summary,
                 GError **error)
{
    FILE *file = output_open(folder, LINKS_NAME, error);
    if (file == NULL) {
        return false;
    }
    fputs("node,neighbours" CSV_END, file);
    IdList peers = {0};
    for (uint32_t i = 0; i < inspection->members.count; i++) {
        inspection_list_peers(inspection, i, &peers);
        output_number(file, inspection->members.items[i]);
        putc_unlocked(',', file);
        output_ids(file, peers.items, peers.count);
        fputs_unlocked(CSV_END, file);
    }
    ids_clear(&peers);
    return output_close(file, LINKS_NAME, error) &&
           (inspection->settings->protocol->owner == NULL || write_keys(inspection, folder, error));
}

typedef struct {
    NodeId node; /* First, so that a row compares as its node. */
    IdList peers;
} LinksRow;

static void add_row(void *rows, NodeId node, const IdList *peers)
{
    LinksRow row = {.node = node};
    ids_extend(&row.peers, peers);
    g_array_append_val(rows, row);
}

static bool read_links(Inspection *inspection, const char *folder, GError **error)
{
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(LinksRow));
    bool is_read = links_visit(folder, add_row, rows, error);
    g_array_sort(rows, ids_compare);
    inspection->runtimes = g_new(NodeRuntime *, rows->len);
    inspection->peers = g_new(IdList, rows->len);
    for (uint32_t i = 0; i < rows->len; i++) {
        const LinksRow *row = &g_array_index(rows, LinksRow, i);
        if (is_read && i > 0 && row[-1].node == row->node) {
            is_read =
                fail(error, "%s/%s: node %" PRIu64 " has two rows", folder, LINKS_NAME, row->node);
        }
        ids_append(&inspection->members, row->node);
        inspection->runtimes[i] = g_new0(NodeRuntime, 1);
        inspection->peers[i] = row->peers;
    }
    return is_read;
}

static bool add_record(void *inspection, const CsvReader *row, GError **error)
{
    Record record = {.key.name = csv_cell(row, "name")};
    NodeId node = 0;
    uint32_t role = 0;
    g_autoptr(GError) cause = NULL;
    if (!records_id(row, "key", &record.key.id, error) || !records_id(row, "node", &node, error)) {
        return false;
    }
    if (!parse_integer("the version", csv_cell(row, "version"), 1, UINT64_MAX, &record.version,
                       &cause) ||
        !parse_choice("the role", csv_cell(row, "role"), ROLES, &role, &cause)) {
        return fail_at(error, csv_path(row), csv_line(row), "%s", cause->message);
    }
    Store *store = (Store *)inspection_store(inspection, node);
    if (store == NULL) {
        return fail_at(error, csv_path(row), csv_line(row), "node %" PRIu64 " is not in %s", node,
                       LINKS_NAME);
    }
    record.value = role == ROLE_DELETED ? NULL : csv_cell(row, "value");
    store_merge(store, &record);
    return true;
}

bool links_check_folder(const Protocol *protocol, const char *folder, const json_t *summary,
                        Verdict *verdict, GError **error)
{
    static const char *const columns[] = {"key", "node", "role", "name", "version", "value", NULL};
    g_autofree ProtocolSettings *settings = summary_settings(protocol, folder, summary, error);
    g_auto(Inspection) inspection = {.settings = settings};
    if (settings == NULL || !read_links(&inspection, folder, error) ||
        (protocol->owner != NULL &&
         !records_visit(folder, KEYS_NAME, columns, add_record, &inspection, error))) {
        return false;
    }
    inspection_check(&inspection, verdict);
    summary_check_total(summary, "nodes", LINKS_NAME, inspection.members.count, verdict);
    if (protocol->check_nodes != NULL) {
        warn_user("the overlay's `check_nodes` needs a run that is going on, so its verdict is "
                  "taken from summary.json");
    } else {
        summary_check_total(summary, "stale", LINKS_NAME, verdict->stale, verdict);
    }
    return true;
}
