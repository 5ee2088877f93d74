/* Chord's table of callbacks. docs/chord.md describes the algorithms. */
#include "chord/check/audit.h"
#include "chord/check/check.h"
#include "chord/check/workload.h"
#include "chord/dispatch.h"
#include "chord/membership/bootstrap.h"
#include "chord/routing/coverage.h"
#include "chord/view/views.h"

static void *create(NodeId id, const void *settings)
{
    ChordNode *node = chord_node_new(id, settings);
    node->traversals =
        (TraversalState){.coverage = &CHORD_COVERAGE, .node = node, .requests = &node->requests};
    return node;
}

static uint32_t id_bits(const void *settings)
{
    return ((const ChordSettings *)settings)->bits;
}

static double maintenance_period(const void *settings)
{
    return ((const ChordSettings *)settings)->period_seconds;
}

/* The first member at or after the key, going round. */
static NodeId owner(G_GNUC_UNUSED const void *settings, MemberIds *members, uint64_t key)
{
    NodeId found = 0;
    if (!member_ids_first_from(members, key, &found)) {
        member_ids_first_from(members, 0, &found);
    }
    return found;
}

static void check(const void *settings, const Census *census, Verdict *verdict)
{
    g_autoptr(Snapshot) snapshot = snapshot_take(census);
    chord_check_snapshot(settings, snapshot, verdict);
}

static bool write_tables(G_GNUC_UNUSED const void *settings, const Census *census,
                         const char *folder, json_t *summary, GError **error)
{
    g_autoptr(Snapshot) snapshot = snapshot_take(census);

    json_object_set_new(summary, "crashed", json_integer(census->crashed.count));
    return snapshot_write(snapshot, folder, error);
}

static void check_total(const json_t *summary, const char *field, uint64_t found, Verdict *verdict)
{
    const json_int_t stated = json_integer_value(json_object_get(summary, field));
    if ((uint64_t)stated != found) {
        verdict_fault(verdict,
                      "summary.json gives %" JSON_INTEGER_FORMAT " for \"%s\" but ring.csv has "
                      "%" G_GUINT64_FORMAT,
                      stated, field, found);
    }
}

static bool check_folder(G_GNUC_UNUSED const Overlay *overlay, const char *folder,
                         const json_t *summary, Verdict *verdict, GError **error)
{
    g_autofree ChordSettings *settings =
        chord_settings_read(json_object_get(summary, "parameters"), error);
    if (settings == NULL) {
        g_prefix_error(error, "%s/summary.json: ", folder);
        return false;
    }
    g_autoptr(Snapshot) snapshot = snapshot_read(folder, error);
    if (snapshot == NULL) {
        return false;
    }
    snapshot->had_crashes = json_integer_value(json_object_get(summary, "crashed")) > 0;
    chord_check_snapshot(settings, snapshot, verdict);
    check_total(summary, "nodes", snapshot->members.count, verdict);
    check_total(summary, "stale", verdict->stale, verdict);
    return true;
}

const Overlay chord_overlay = {
    .name = "chord",
    .membership = MEMBERSHIP_MANY_FOUNDERS,
    .verbs = KIND_BIT(KIND_LEAVE) | KIND_BIT(KIND_CRASH) | KIND_BIT(KIND_LOOKUP) |
             KIND_BIT(KIND_PUT) | KIND_BIT(KIND_GET) | KIND_BIT(KIND_DELETE) | TRAVERSAL_VERBS,
    .message_types = CHORD_MESSAGE_TYPES,
    .message_type_count = CHORD_TYPE_COUNT,
    .views = &CHORD_VIEWS,
    .options = CHORD_OPTIONS,
    .configure = chord_configure,
    .describe = chord_describe,
    .id_bits = id_bits,
    .adapt = chord_adapt,
    .expect_loss = chord_expect_loss,
    .remedy = chord_remedy,
    .maintenance_period = maintenance_period,
    .has_timeouts = true,
    .create = create,
    .destroy = chord_node_free,
    .busy_bytes = sizeof(ChordNode) + 64 * sizeof(NodeId),
    .start = chord_dispatch_command,
    .receive = chord_dispatch_message,
    .expire = chord_dispatch_timer,
    .prepare = chord_bootstrap_prepare,
    .owner = owner,
    .check = check,
    .write = write_tables,
    .check_folder = check_folder,
    .draw_workload = chord_workload_draw,
    .draw_faulty_workload = chord_workload_draw_faulty,
    .audit = chord_audit,
    .inspect = chord_inspect,
};
