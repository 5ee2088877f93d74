#include "overlays/plugin/inspection.h"

#include "base/output.h"
#include "base/parse.h"
#include "overlays/links.h"
#include "overlays/plugin/host.h"

#include <inttypes.h>

static const char KEYS_NAME[] = "keys.csv";

typedef enum {
    ROLE_OWNER,
    ROLE_REPLICA,
    ROLE_DELETED,
} Role;
static const char *const ROLES[] = {"owner", "replica", "deleted", NULL};

typedef struct {
    NodeId id; /* First, so that a view compares as its id. */
    IdList peers;
    Store store;
} MemberView;

struct Inspection {
    IdList members;
    GArray *views; /* In the same order. */
    bool owns_stores;
};

static MemberView *view_at(const Inspection *inspection, uint32_t position)
{
    return &g_array_index(inspection->views, MemberView, position);
}

static void inspection_clear(Inspection *inspection)
{
    for (uint32_t i = 0; i < inspection->views->len; i++) {
        ids_clear(&view_at(inspection, i)->peers);
        if (inspection->owns_stores) {
            store_clear(&view_at(inspection, i)->store);
        }
    }
    g_array_unref(inspection->views);
    ids_clear(&inspection->members);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Inspection, inspection_clear)

static MemberView *find_view(const Inspection *inspection, NodeId node)
{
    const IdList *members = &inspection->members;
    const uint32_t position = ids_lower_bound(members, node);
    return position < members->count && members->items[position] == node
               ? view_at(inspection, position)
               : NULL;
}

const IdList *inspection_members(const Inspection *inspection)
{
    return &inspection->members;
}

const IdList *inspection_peers(const Inspection *inspection, NodeId node)
{
    const MemberView *view = find_view(inspection, node);
    return view != NULL ? &view->peers : NULL;
}

const Store *inspection_store(const Inspection *inspection, NodeId node)
{
    const MemberView *view = find_view(inspection, node);
    return view != NULL ? &view->store : NULL;
}

static Inspection inspect(const Protocol *protocol, const Census *census)
{
    Inspection inspection = {
        .views = g_array_sized_new(FALSE, FALSE, sizeof(MemberView), census->count)};
    for (uint32_t i = 0; i < census->count; i++) {
        const NodeHost *host = census->members[i].node;
        MemberView view = {census->members[i].id, .store = host->store};
        protocol->list_peers(host->node, &view.peers);
        g_array_append_val(inspection.views, view);
        ids_append(&inspection.members, view.id);
    }
    return inspection;
}

void inspection_check(const void *data, const Census *census, Verdict *verdict)
{
    const PluginSettings *settings = data;
    g_auto(Inspection) inspection = inspect(settings->protocol, census);
    settings->protocol->check(settings->own, &inspection, verdict);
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

static bool write_keys(const PluginSettings *settings, const Inspection *inspection,
                       const char *folder, GError **error)
{
    FILE *file = output_open(folder, KEYS_NAME, error);
    if (file == NULL) {
        return false;
    }
    fputs("key,node,role,name,version,value" CSV_END, file);
    for (uint32_t i = 0; i < inspection->members.count; i++) {
        const MemberView *view = view_at(inspection, i);
        for (const Record *record = NULL; (record = store_next(&view->store, record)) != NULL;) {
            const NodeId owner =
                settings->protocol->owner(settings->own, &inspection->members, record->key.id);
            write_record(file, record, view->id, owner == view->id);
        }
    }
    return output_close(file, KEYS_NAME, error);
}

bool inspection_write(const void *data, const Census *census, const char *folder, json_t *summary,
                      GError **error)
{
    const PluginSettings *settings = data;
    g_auto(Inspection) inspection = inspect(settings->protocol, census);
    json_object_set_new(summary, "crashed", json_integer(census->crashed.count));
    FILE *links = links_open(folder, error);
    for (uint32_t i = 0; links != NULL && i < census->count; i++) {
        links_write_row(links, view_at(&inspection, i)->id, &view_at(&inspection, i)->peers);
    }
    return links != NULL && output_close(links, LINKS_NAME, error) &&
           (settings->protocol->owner == NULL || write_keys(settings, &inspection, folder, error));
}

static void add_view(void *inspection, NodeId node, const IdList *peers)
{
    MemberView view = {.id = node};
    ids_extend(&view.peers, peers);
    g_array_append_val(((Inspection *)inspection)->views, view);
}

static bool read_links(Inspection *inspection, const char *folder, GError **error)
{
    if (!links_visit(folder, add_view, inspection, error)) {
        return false;
    }
    g_array_sort(inspection->views, ids_compare);
    for (uint32_t i = 0; i < inspection->views->len; i++) {
        const NodeId id = view_at(inspection, i)->id;
        if (i > 0 && view_at(inspection, i - 1)->id == id) {
            return fail(error, "%s/%s: node %" PRIu64 " has two rows", folder, LINKS_NAME, id);
        }
        ids_append(&inspection->members, id);
    }
    return true;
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
    MemberView *view = find_view(inspection, node);
    if (view == NULL) {
        return fail_at(error, csv_path(row), csv_line(row), "node %" PRIu64 " is not in %s", node,
                       LINKS_NAME);
    }
    record.value = role == ROLE_DELETED ? NULL : csv_cell(row, "value");
    store_merge(&view->store, &record);
    return true;
}

static void check_total(const json_t *summary, const char *field, uint64_t found, Verdict *verdict)
{
    const json_int_t stated = json_integer_value(json_object_get(summary, field));
    if ((uint64_t)stated != found) {
        verdict_fault(verdict,
                      "summary.json gives %" JSON_INTEGER_FORMAT " for \"%s\" but %s has %" PRIu64,
                      stated, field, LINKS_NAME, found);
    }
}

bool inspection_check_folder(const Overlay *overlay, const char *folder, const json_t *summary,
                             Verdict *verdict, GError **error)
{
    static const char *const columns[] = {"key", "node", "role", "name", "version", "value", NULL};
    g_autofree PluginSettings *settings =
        plugin_settings_read(overlay, json_object_get(summary, "parameters"), error);
    if (settings == NULL) {
        g_prefix_error(error, "%s/summary.json: ", folder);
        return false;
    }
    g_auto(Inspection)
        inspection = {.views = g_array_new(FALSE, FALSE, sizeof(MemberView)), .owns_stores = true};
    if (!read_links(&inspection, folder, error) ||
        (settings->protocol->owner != NULL &&
         !records_visit(folder, KEYS_NAME, columns, add_record, &inspection, error))) {
        return false;
    }
    settings->protocol->check(settings->own, &inspection, verdict);
    check_total(summary, "nodes", inspection.members.count, verdict);
    check_total(summary, "stale", verdict->stale, verdict);
    return true;
}
