/* The ring checker. It works from the definitions, not from the code that builds tables. */
#include "chord/check/check.h"

#include "chord/ring.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    const ChordSettings *settings;
    const Snapshot *snapshot;
    const IdList *members;
    OwnerSearch *search;
    Verdict *verdict;
    bool tolerates_dead;
} Checker;

static NodeId member_at(const Checker *checker, uint64_t position)
{
    const uint32_t count = checker->members->count;
    return checker->members->items[position < count ? position : position % count];
}

static bool is_member(const Checker *checker, NodeId id)
{
    return checker->members->count > 0 &&
           member_at(checker, ring_owner_position(checker->members, id)) == id;
}

/* Counts an entry as stale if it is dead and the options never repair that. */
static bool excuse_dead(const Checker *checker, NodeId entry)
{
    const bool is_stale = checker->tolerates_dead && !is_member(checker, entry);
    if (is_stale) {
        verdict_stale(checker->verdict);
    }
    return is_stale;
}

/* Returns whether the entry was a live one. */
static bool check_entry(const Checker *checker, NodeId node, const char *table, uint32_t index,
                        NodeId entry, NodeId expected)
{
    if (entry == expected) {
        return true;
    }
    if (excuse_dead(checker, entry)) {
        return false;
    }
    const bool is_live = is_member(checker, entry);
    verdict_fault(checker->verdict,
                  "%s %u of node %" PRIu64 " is %" PRIu64 "%s instead of %" PRIu64, table, index,
                  node, entry, is_live ? "" : ", which is no member,", expected);
    return is_live;
}

static void check_predecessors(const Checker *checker, const NodeView *view, uint32_t position)
{
    const uint64_t count = checker->members->count;
    if (view->predecessors.count == 0) {
        verdict_fault(checker->verdict, "node %" PRIu64 " has no predecessor", view->id);
    }
    /* The further ones only tell maintenance which copies to keep. */
    const uint32_t used = checker->settings->period_seconds > 0 ? UINT32_MAX : 1;
    for (uint32_t i = 0; i < MIN(used, view->predecessors.count); i++) {
        check_entry(checker, view->id, "predecessor", i + 1, view->predecessors.items[i],
                    member_at(checker, position + count - 1 - i % count));
    }
}

static void check_successors(const Checker *checker, const NodeView *view, uint32_t position)
{
    const uint32_t wanted = CLAMP(checker->members->count - 1, 1, checker->settings->successors);
    uint32_t live = 0;
    for (uint32_t i = 0; i < view->successors.count; i++) {
        live += check_entry(checker, view->id, "successor", i + 1, view->successors.items[i],
                            member_at(checker, (uint64_t)position + 1 + live));
    }
    if (view->successors.count < wanted || live > wanted) {
        verdict_fault(checker->verdict, "node %" PRIu64 " lists %u successor%s instead of %u",
                      view->id, view->successors.count, view->successors.count == 1 ? "" : "s",
                      wanted);
    }
}

static void check_fingers(const Checker *checker, const NodeView *view, uint32_t position)
{
    const IdList fingers = fingers_list(&view->fingers, FINGER_STORAGE);
    const uint32_t bits = checker->settings->bits;
    if (fingers.count != bits) {
        verdict_fault(checker->verdict, "node %" PRIu64 " has %u fingers instead of %u", view->id,
                      fingers.count, bits);
        return;
    }
    NodeId owner = view->id;
    for (uint32_t finger = 0; finger < bits; finger++) {
        const uint64_t start = finger_start(view->id, finger, bits);
        if (finger == 0 || !arc_holds((Arc){view->id, owner}, start)) {
            owner =
                checker->members->items[ring_seek_finger(checker->search, position, finger, bits)];
        }
        check_entry(checker, view->id, "finger", finger, fingers.items[finger], owner);
    }
}

static bool points_at(const Checker *checker, NodeId member, NodeId target)
{
    g_auto(NodeView) view =
        snapshot_view(checker->snapshot, ring_owner_position(checker->members, member));
    return ids_contain(&view.fingers.nodes, target);
}

static bool lists_in_inverse(const Checker *checker, NodeId member, NodeId source)
{
    g_auto(NodeView) view =
        snapshot_view(checker->snapshot, ring_owner_position(checker->members, member));
    return ids_contain(&view.inverse, source);
}

static void check_inverse(const Checker *checker, const NodeView *view)
{
    const bool is_eager = chord_is_eager(checker->settings);
    for (uint32_t i = 0; i < view->inverse.count; i++) {
        const NodeId entry = view->inverse.items[i];
        const bool is_due = is_member(checker, entry) && entry != view->id &&
                            points_at(checker, entry, view->id) &&
                            ids_position(&view->inverse, entry) == i;
        if (!is_eager || !(is_due || excuse_dead(checker, entry))) {
            verdict_fault(checker->verdict,
                          "the inverse table of node %" PRIu64 " should not list %" PRIu64,
                          view->id, entry);
        }
    }
    for (uint32_t i = 0; is_eager && i < view->fingers.nodes.count; i++) {
        const NodeId target = view->fingers.nodes.items[i];
        const bool is_new = i == 0 || target != view->fingers.nodes.items[i - 1];
        if (is_new && target != view->id && is_member(checker, target) &&
            !lists_in_inverse(checker, target, view->id)) {
            verdict_fault(checker->verdict, "the inverse table of node %" PRIu64 " lacks %" PRIu64,
                          target, view->id);
        }
    }
}

static void check_tables(const Checker *checker, uint32_t position)
{
    g_auto(NodeView) view = snapshot_view(checker->snapshot, position);
    check_predecessors(checker, &view, position);
    check_successors(checker, &view, position);
    check_fingers(checker, &view, position);
    check_inverse(checker, &view);
}

/* Follows each node's first live successor, to name the worst damage first. */
static void check_one_ring(const Checker *checker)
{
    const uint32_t count = checker->members->count;
    g_autofree uint32_t *walk_of = g_new0(uint32_t, count);
    uint32_t rings = 0;
    for (uint32_t walk = 1; walk <= count; walk++) {
        uint32_t position = walk - 1;
        bool is_open = false;
        while (walk_of[position] == 0 && !is_open) {
            walk_of[position] = walk;
            g_auto(NodeView) view = snapshot_view(checker->snapshot, position);
            const IdList *next = &view.successors;
            uint32_t i = 0;
            while (i < next->count && !is_member(checker, next->items[i])) {
                i++;
            }
            is_open = i == next->count;
            position = is_open ? position : ring_owner_position(checker->members, next->items[i]);
        }
        rings += !is_open && walk_of[position] == walk;
    }
    if (rings > 1) {
        verdict_fault(checker->verdict, "the ring has split into %u rings", rings);
    }
}

static bool check_members(const Checker *checker)
{
    const uint64_t faults = verdict_fault_count(checker->verdict);
    for (uint32_t i = 0; i < checker->members->count; i++) {
        const NodeId id = member_at(checker, i);
        if (id > largest_id(checker->settings->bits)) {
            verdict_fault(checker->verdict, "node %" PRIu64 " does not fit in %u bits", id,
                          checker->settings->bits);
        } else if (i > 0 && id == member_at(checker, i - 1)) {
            verdict_fault(checker->verdict, "node %" PRIu64 " is listed twice", id);
        }
    }
    return verdict_fault_count(checker->verdict) == faults;
}

static const char *misplacement(const Checker *checker, const Holding *copies, uint32_t index)
{
    const Holding *copy = &copies[index];
    if (!is_member(checker, copy->node)) {
        return "is no member";
    }
    const uint32_t count = checker->members->count;
    const uint32_t rank = (ring_owner_position(checker->members, copy->node) + count -
                           ring_owner_position(checker->members, copy->key)) %
                          count;
    if (rank >= checker->settings->replicas) {
        return "should not hold it";
    }
    if (copy->is_owner != (rank == 0)) {
        return "has the wrong role";
    }
    if (index > 0 && copy->node == copies[index - 1].node) {
        return "holds it twice";
    }
    return copy->version != copies[0].version ? "holds another version than its neighbours" : NULL;
}

static void check_copies(const Checker *checker, const Holding *copies, uint32_t count,
                         uint64_t *owned)
{
    for (uint32_t i = 0; i < count; i++) {
        const char *problem = misplacement(checker, copies, i);
        if (problem != NULL) {
            verdict_fault(checker->verdict, "key %" PRIu64 " is on node %" PRIu64 ", which %s",
                          copies[i].key, copies[i].node, problem);
        } else if (copies[i].is_owner) {
            owned[ring_owner_position(checker->members, copies[i].node)]++;
        }
    }
    /* Without maintenance, the copies that went with dead nodes are not made again. */
    const uint32_t wanted = MIN(checker->settings->replicas, checker->members->count);
    if (count < wanted && verdict_stale_count(checker->verdict) == 0) {
        verdict_fault(checker->verdict, "key %" PRIu64 " has %u of its %u copies", copies[0].key,
                      count, wanted);
    }
}

static void check_keys(const Checker *checker)
{
    const GArray *holdings = checker->snapshot->holdings;
    g_autofree uint64_t *owned = g_new0(uint64_t, checker->members->count + 1);
    for (uint32_t first = 0, count = 0; first < holdings->len; first += count) {
        const Holding *copies = &g_array_index(holdings, Holding, first);
        for (count = 1;
             first + count < holdings->len && snapshot_compare_keys(copies, copies + count) == 0;) {
            count++;
        }
        check_copies(checker, copies, count, owned);
    }
    for (uint32_t i = 0; i < checker->members->count; i++) {
        const uint64_t keys = snapshot_keys(checker->snapshot, i);
        if (keys != owned[i]) {
            verdict_fault(checker->verdict,
                          "node %" PRIu64 " counts %" PRIu64 " key%s but owns %" PRIu64,
                          member_at(checker, i), keys, keys == 1 ? "" : "s", owned[i]);
        }
    }
}

static int compare_keys(const void *left, const void *right)
{
    return snapshot_compare_keys(left, right);
}

static void check_deletions(const Checker *checker)
{
    const GArray *holdings = checker->snapshot->holdings;
    for (guint i = 0; i < checker->snapshot->deletions->len && holdings->len > 0; i++) {
        const Holding *marker = &g_array_index(checker->snapshot->deletions, Holding, i);
        const Holding *copy =
            bsearch(marker, holdings->data, holdings->len, sizeof(Holding), compare_keys);
        if (copy != NULL && copy->version < marker->version) {
            verdict_fault(checker->verdict,
                          "key %" PRIu64 " is on node %" PRIu64 ", though %" PRIu64
                          " saw it deleted",
                          copy->key, copy->node, marker->node);
        }
    }
}

void chord_check_snapshot(const ChordSettings *settings, const Snapshot *snapshot, Verdict *verdict)
{
    const bool repairs_departures = chord_is_eager(settings) && !snapshot->had_crashes;
    const Checker checker = {settings,
                             snapshot,
                             &snapshot->members,
                             &(OwnerSearch){.members = &snapshot->members},
                             verdict,
                             settings->period_seconds == 0 && !repairs_departures};
    if (!check_members(&checker)) {
        return;
    }
    check_one_ring(&checker);
    for (uint32_t position = 0; position < snapshot->members.count; position++) {
        check_tables(&checker, position);
    }
    check_keys(&checker);
    check_deletions(&checker);
}

/* A dead entry counts as a fault here, where the whole check may only count it as stale. */
void chord_check_member(const void *settings, const Inspection *inspection, uint32_t position,
                        Verdict *verdict)
{
    const IdList *members = inspection_members(inspection);
    check_tables(&(Checker){settings, &(Snapshot){.live = inspection}, members,
                            &(OwnerSearch){.members = members}, .verdict = verdict},
                 position);
}

void chord_check(const void *settings, const Inspection *inspection, Verdict *verdict)
{
    g_autoptr(Snapshot) snapshot = snapshot_take(inspection);
    chord_check_snapshot(settings, snapshot, verdict);
}
