/* What the explorer tries of a ring, and demands of it beyond what any overlay owes. */
#include "chord/check/check.h"

#include "chord/node.h"

#include <inttypes.h>

/* A broadcast ends with its last delivery, while a message that will be lost may still travel. */
static const double LONGEST_DELAY_SECONDS = 1;

static void draw_choice(Workload *workload, const char *name, const char *const *choices)
{
    const uint32_t count = g_strv_length((char **)choices);
    workload_option(workload, name, "%s", choices[random_below(workload_random(workload), count)]);
}

static void draw_stabilising_ring(Workload *workload)
{
    static const int periods[] = {10, 10, 10, 10, 30, 300};
    Random *random = workload_random(workload);
    const uint32_t replicas = random_coin(random) ? 1 : 2 + random_below(random, 5) / 2;
    const uint32_t successors =
        replicas + (random_coin(random) ? 0 : 1U << random_below(random, 3));
    workload_option(workload, "replicas", "%u", replicas);
    workload_option(workload, "successors", "%u", successors);
    workload_option(workload, "stabilize", "%d", RANDOM_PICK(random, periods));
    workload_option(workload, "timeout", "3");
    workload_option(workload, "tries", "%d", random_below(random, 4) == 0 ? 2 : 1);
    if (random_below(random, 8) == 0) {
        workload_option(workload, "samples", "%u", successors + 1);
    }
    if (random_below(random, 8) == 0) {
        workload_option(workload, "maintenance", "paper");
    }
    if (random_coin(random)) {
        workload_option(workload, "broadcast", "acknowledged");
    }
}

/* Only a stabilising ring survives faults, and only once its bootstrap is over. */
void chord_draw_options(Workload *workload)
{
    static const uint32_t widths[] = {1, 2, 12, 24, 63, 3, 4, 5, 5, 6, 6, 8, 64};
    Random *random = workload_random(workload);
    const bool has_faults = workload_faults(workload) != NULL;
    const uint32_t rare_widths = has_faults ? 5 : 0;
    workload_option(workload, "bits", "%u",
                    widths[rare_widths + random_below(random, G_N_ELEMENTS(widths) - rare_widths)]);
    draw_choice(workload, "lookup", CHORD_LOOKUPS);
    if (!has_faults) {
        draw_choice(workload, "bootstrap", CHORD_BOOTSTRAPS);
    }
    if (has_faults || random_below(random, 3) == 0) {
        draw_stabilising_ring(workload);
    } else {
        workload_option(workload, "join", random_coin(random) ? "newcomer" : "successor");
    }
}

typedef struct {
    const ChordSettings *settings;
    const Inspection *inspection;
    const Operations *operations;
    Verdict *verdict;
    bool had_losses;
    Turnover turnover;
} Audit;

static Audit audit_of(const void *settings, const Inspection *inspection, Verdict *verdict)
{
    return (Audit){settings,
                   inspection,
                   inspection_operations(inspection),
                   verdict,
                   inspection_had_losses(inspection),
                   inspection_turnover(inspection)};
}

static const Operation *operation_at(const Audit *audit, uint32_t index)
{
    return index < operations_count(audit->operations) ? operations_at(audit->operations, index)
                                                       : NULL;
}

static bool changes_members(const Operation *operation)
{
    return operation->kind >= KIND_JOIN && operation->kind <= KIND_CRASH;
}

/* Whether the members changed between a time and the operation's end. */
static bool saw_change(const Audit *audit, const Operation *operation, double since)
{
    const Operation *other = NULL;
    for (uint32_t i = 0; (other = operation_at(audit, i)) != NULL; i++) {
        if (changes_members(other) && other->start <= operation->end + LONGEST_DELAY_SECONDS &&
            other->end >= since) {
            return true;
        }
    }
    return false;
}

/* Whether the operation's node was a settled member from its start to its end. */
static bool had_steady_node(const Audit *audit, const Operation *operation)
{
    bool has_joined = true;
    const Operation *other = NULL;
    for (uint32_t i = 0; (other = operation_at(audit, i)) != NULL; i++) {
        if (other == operation || other->node != operation->node || !changes_members(other)) {
            continue;
        }
        if (other->kind == KIND_JOIN) {
            has_joined = other->outcome == OUTCOME_OK && other->end < operation->start;
        } else if (other->start <= operation->end) {
            return false;
        }
    }
    return has_joined;
}

/* An eager ring is exact between changes. A stabilising one is judged only before the first. */
static void audit_route(const Audit *audit, const Operation *operation)
{
    const bool is_eager = chord_is_eager(audit->settings);
    const bool is_quiet =
        !audit->had_losses && !saw_change(audit, operation, is_eager ? operation->start : 0);
    if (operation->outcome == OUTCOME_FAILED && (is_eager || is_quiet) &&
        had_steady_node(audit, operation)) {
        verdict_blame(audit->verdict, operation, "failed");
    }
    /* A get is also wrong if its value went with the last member. */
    if (is_quiet && operation->judgement == ANSWER_WRONG &&
        (operation->kind != KIND_GET || audit->turnover.steady_members > 0)) {
        verdict_blame(audit->verdict, operation, "found the wrong owner");
    }
    if (operation->timeouts > 0 && (is_eager || is_quiet)) {
        verdict_blame(audit->verdict, operation, "took a live node for dead");
    }
}

/* Fewer crashes than copies, and failure detection that was never misled. */
static bool promises_fresh_reads(const Audit *audit)
{
    return audit->turnover.steady_members > 0 && !audit->had_losses &&
           audit->turnover.crashes < audit->settings->replicas;
}

/* Careful messages go round dead entries, if the lists hold all the live nodes, and enough. */
static bool can_go_round(const Audit *audit, const Operation *traversal)
{
    return !audit->had_losses && audit->turnover.joins + audit->turnover.departures == 0 &&
           audit->turnover.crashes < audit->settings->successors &&
           audit->turnover.last_crash_seconds < traversal->start;
}

static void audit_broadcast(const Audit *audit, const Operation *broadcast)
{
    const double since = chord_is_eager(audit->settings) ? broadcast->start : 0;
    if (broadcast->missed > 0 && !audit->had_losses && !saw_change(audit, broadcast, since)) {
        verdict_blame(audit->verdict, broadcast, "missed nodes of a quiet ring");
    } else if (broadcast->missed > 0 && audit->settings->broadcast == BROADCAST_ACKNOWLEDGED &&
               can_go_round(audit, broadcast)) {
        verdict_blame(audit->verdict, broadcast, "did not go round a dead node");
    }
}

/* A plain search counts replies, so a copy of one may end it early. Only the explorer makes copies.
 */
static void audit_search(const Audit *audit, const Operation *search)
{
    if (search->outcome != OUTCOME_OK && search->missed > 0 &&
        !inspection_had_duplicates(audit->inspection) && can_go_round(audit, search)) {
        verdict_blame(audit->verdict, search, "did not go round a dead node");
    }
}

void chord_audit(const void *settings, const Inspection *inspection, Verdict *verdict)
{
    const Audit audit = audit_of(settings, inspection, verdict);
    const Operation *operation = NULL;
    for (uint32_t i = 0; (operation = operation_at(&audit, i)) != NULL; i++) {
        if (operation->kind == KIND_BROADCAST) {
            audit_broadcast(&audit, operation);
        } else if (operation->kind == KIND_SEARCH) {
            audit_search(&audit, operation);
        } else if (operation->kind >= KIND_LOOKUP && operation->kind <= KIND_DELETE) {
            audit_route(&audit, operation);
        }
    }
}

static bool serves_keys(const ChordNode *node)
{
    return node->state == RING_MEMBER && !node->is_introducing;
}

static void inspect_owners(const Audit *audit)
{
    const Inspection *inspection = audit->inspection;
    const ChordNode *before = NULL;
    /* The second lap compares the first node with the last. */
    for (uint32_t i = 0; i < 2 * inspection_members(inspection)->count; i++) {
        const ChordNode *node =
            inspection_node(inspection, i % inspection_members(inspection)->count);
        if (!serves_keys(node)) {
            continue;
        }
        if (before != NULL && before != node &&
            chord_node_answers_for(node, before->id, &(IdList){0})) {
            verdict_fault(audit->verdict, "nodes %" PRIu64 " and %" PRIu64 " both own key %" PRIu64,
                          before->id, node->id, before->id);
            return;
        }
        before = node;
    }
}

/* Then no further crashes that the promise allows could lose it. */
static void inspect_copies(const Audit *audit, const Operation *write)
{
    const Key key = store_key(write->argument, audit->settings->bits);
    uint32_t copies = 0;
    bool is_everywhere = true;
    for (uint32_t i = 0; i < inspection_members(audit->inspection)->count; i++) {
        const ChordNode *node = inspection_node(audit->inspection, i);
        const Record *record = store_find(inspection_store(audit->inspection, node->id), key);
        const bool holds = record != NULL && record->version >= store_version_at(write->start);
        copies += holds;
        if (!holds && serves_keys(node) && owns_key(node, key.id) && promises_fresh_reads(audit)) {
            verdict_blame(audit->verdict, write, "is missing from its key's owner");
        }
        is_everywhere &= holds || !serves_keys(node) || node->departure.has_begun;
    }
    if (!is_everywhere && copies + audit->turnover.crashes < audit->settings->replicas) {
        verdict_blame(audit->verdict, write, "has too few copies");
    }
}

static const Operation *latest_write(const Audit *audit)
{
    const Operation *latest = NULL;
    const Operation *operation = NULL;
    for (uint32_t i = 0; (operation = operation_at(audit, i)) != NULL; i++) {
        if ((operation->kind == KIND_PUT || operation->kind == KIND_DELETE) &&
            operation->outcome != OUTCOME_FAILED) {
            latest = operation;
        }
    }
    return latest;
}

void chord_inspect(const void *settings, const Inspection *inspection, Verdict *verdict)
{
    if (!chord_guards_copies(settings)) {
        return;
    }
    const Audit audit = audit_of(settings, inspection, verdict);
    if (promises_fresh_reads(&audit)) {
        inspect_owners(&audit);
    }
    const Operation *write = latest_write(&audit);
    if (write != NULL && (promises_fresh_reads(&audit) ||
                          (audit.turnover.departures == 0 &&
                           audit.turnover.steady_members >= audit.settings->replicas))) {
        inspect_copies(&audit, write);
    }
}
