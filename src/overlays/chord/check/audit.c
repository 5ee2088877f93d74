/* Holds an explored run to the ring's promises. */
#include "chord/check/check.h"

#include "chord/node.h"

#include <inttypes.h>
#include <math.h>

/* A broadcast ends with its last delivery, while a message that will be lost may still travel. */
static const double LONGEST_DELAY_SECONDS = 1;

typedef struct {
    const ChordSettings *settings;
    const Inspection *inspection;
    const Operations *operations;
    Verdict *verdict;
    const Registers *registers;
    bool had_losses;
    uint32_t crashes; /* With the departures that found no heir. */
    double last_crash_seconds;
    bool had_joins;
    bool had_departures;
    uint32_t steady_members; /* From the start to the end. */
} Audit;

static const Operation *operation_at(const Audit *audit, uint32_t index)
{
    return index < operations_count(audit->operations) ? operations_at(audit->operations, index)
                                                       : NULL;
}

static void blame(const Audit *audit, const Operation *operation, const char *problem)
{
    verdict_fault(audit->verdict, "the %s of node %" PRIu64 " at %g %s", kind_name(operation->kind),
                  operation->node, operation->start, problem);
}

static bool changes_members(const Operation *operation)
{
    return operation->kind == KIND_JOIN || operation->kind == KIND_LEAVE ||
           operation->kind == KIND_CRASH;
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

static void audit_membership(const Audit *audit, const Operation *operation)
{
    /* A newcomer tries until it is in. A leaver has only the peers that it knows. */
    const bool is_excused =
        ids_contain(inspection_crashed(audit->inspection), operation->node) ||
        (operation->kind == KIND_JOIN
             ? operation_never_began(operation)
             : audit->had_losses || inspection_crashed(audit->inspection)->count > 0);
    if (operation->outcome != OUTCOME_OK && !is_excused) {
        blame(audit, operation, "failed");
    }
}

/* An eager ring is exact between changes. A stabilising one is judged only before the first. */
static void audit_route(const Audit *audit, const Operation *operation)
{
    const bool is_eager = chord_is_eager(audit->settings);
    const bool is_quiet =
        !audit->had_losses && !saw_change(audit, operation, is_eager ? operation->start : 0);
    if (operation->outcome == OUTCOME_FAILED && (is_eager || is_quiet) &&
        had_steady_node(audit, operation)) {
        blame(audit, operation, "failed");
    }
    if (is_quiet && operation->judgement == ANSWER_WRONG) {
        blame(audit, operation, "found the wrong owner");
    }
    if (operation->timeouts > 0 && (is_eager || is_quiet)) {
        blame(audit, operation, "took a live node for dead");
    }
}

/* Fewer crashes than copies, and failure detection that was never misled. */
static bool promises_fresh_reads(const Audit *audit)
{
    return audit->steady_members > 0 && !audit->had_losses &&
           audit->crashes < audit->settings->replicas;
}

/* Lost messages lose no write while nobody leaves, and some copy of each must outlive the crashes.
 */
static bool promises_to_keep_writes(const Audit *audit)
{
    const uint32_t replicas = audit->settings->replicas;
    const bool keeps_a_copy =
        audit->crashes == 0 || (audit->crashes < replicas && audit->steady_members >= replicas);
    return promises_fresh_reads(audit) || (keeps_a_copy && !audit->had_departures);
}

static void audit_get(const Audit *audit, const Operation *get)
{
    if (get->outcome != OUTCOME_FAILED && promises_fresh_reads(audit) &&
        !registers_allow(audit->registers, get->argument, get->result, get->start, get->end)) {
        blame(audit, get, "gave a value that was not the latest");
    }
}

static void audit_final_value(const Audit *audit, const Operation *write)
{
    const Inspection *inspection = audit->inspection;
    const Key key = store_key(write->argument, audit->settings->bits);
    const IdList *members = inspection_members(inspection);
    const NodeId owner = members->items[ring_owner_position(members, key.id)];
    const Record *record = store_find(inspection_store(inspection, owner), key);
    if (!registers_allow(audit->registers, write->argument, record != NULL ? record->value : NULL,
                         INFINITY, INFINITY)) {
        blame(audit, write, "concerns a key whose last value was lost");
    }
}

/* Careful messages go round dead entries, if the lists hold all the live nodes, and enough. */
static bool can_go_round(const Audit *audit, const Operation *traversal)
{
    return !audit->had_losses && !audit->had_joins && !audit->had_departures &&
           audit->crashes < audit->settings->successors &&
           audit->last_crash_seconds < traversal->start;
}

static void audit_broadcast(const Audit *audit, const Operation *broadcast)
{
    const double since = chord_is_eager(audit->settings) ? broadcast->start : 0;
    if (broadcast->missed > 0 && !audit->had_losses && !saw_change(audit, broadcast, since)) {
        blame(audit, broadcast, "missed nodes of a quiet ring");
    } else if (broadcast->missed > 0 && audit->settings->broadcast == BROADCAST_ACKNOWLEDGED &&
               can_go_round(audit, broadcast)) {
        blame(audit, broadcast, "did not go round a dead node");
    }
}

/* A plain search counts replies, so a copy of one may end it early. Only the explorer makes copies.
 */
static void audit_search(const Audit *audit, const Operation *search)
{
    if (search->outcome != OUTCOME_OK && search->missed > 0 &&
        !inspection_had_duplicates(audit->inspection) && can_go_round(audit, search)) {
        blame(audit, search, "did not go round a dead node");
    }
}

static void survey(Audit *audit)
{
    IdList changed = {0};
    const Operation *operation = NULL;
    for (uint32_t i = 0; (operation = operation_at(audit, i)) != NULL; i++) {
        if (changes_members(operation)) {
            ids_append(&changed, operation->node);
        }
        if (operation->kind == KIND_CRASH) {
            audit->last_crash_seconds = MAX(audit->last_crash_seconds, operation->start);
        }
        audit->had_joins |= operation->kind == KIND_JOIN;
        audit->had_departures |= operation->kind == KIND_LEAVE;
        audit->crashes +=
            operation->kind == KIND_CRASH
                ? operation->outcome == OUTCOME_OK
                : operation->kind == KIND_LEAVE && operation->has_ended &&
                      operation->outcome != OUTCOME_OK &&
                      !ids_contain(inspection_crashed(audit->inspection), operation->node) &&
                      !operation_never_began(operation);
    }
    for (uint32_t i = 0; i < inspection_members(audit->inspection)->count; i++) {
        audit->steady_members +=
            !ids_contain(&changed, inspection_members(audit->inspection)->items[i]);
    }
    ids_clear(&changed);
}

void chord_audit(const void *settings, const Inspection *inspection, Verdict *verdict)
{
    const Operations *operations = inspection_operations(inspection);
    Registers *registers = registers_new(operations, ((const ChordSettings *)settings)->bits);
    Audit audit = {settings, inspection, operations,
                   verdict,  registers,  .had_losses = inspection_had_losses(inspection)};
    survey(&audit);
    const Operation *operation = NULL;
    for (uint32_t i = 0; (operation = operation_at(&audit, i)) != NULL; i++) {
        const OperationKind kind = operation->kind;
        if (kind == KIND_JOIN || kind == KIND_LEAVE) {
            audit_membership(&audit, operation);
        } else if (kind == KIND_BROADCAST) {
            audit_broadcast(&audit, operation);
        } else if (kind == KIND_SEARCH) {
            audit_search(&audit, operation);
        } else if (kind >= KIND_LOOKUP && kind <= KIND_DELETE) {
            audit_route(&audit, operation);
        }
        if (kind == KIND_GET) {
            audit_get(&audit, operation);
        } else if ((kind == KIND_PUT || kind == KIND_DELETE) &&
                   inspection_members(inspection)->count > 0 && promises_to_keep_writes(&audit)) {
            audit_final_value(&audit, operation);
        }
    }
    registers_free(registers);
}

static bool serves_keys(const ChordNode *node)
{
    return node->state == NODE_MEMBER && !node->is_introducing;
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
            blame(audit, write, "is missing from its key's owner");
        }
        is_everywhere &= holds || !serves_keys(node) || node->departure.has_begun;
    }
    if (!is_everywhere && copies + audit->crashes < audit->settings->replicas) {
        blame(audit, write, "has too few copies");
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
    const Operations *operations = inspection_operations(inspection);
    if (!chord_guards_copies(settings)) {
        return;
    }
    Audit audit = {settings, inspection, operations, verdict,
                   .had_losses = inspection_had_losses(inspection)};
    survey(&audit);
    if (promises_fresh_reads(&audit)) {
        inspect_owners(&audit);
    }
    const Operation *write = latest_write(&audit);
    if (write != NULL &&
        (promises_fresh_reads(&audit) ||
         (!audit.had_departures && audit.steady_members >= audit.settings->replicas))) {
        inspect_copies(&audit, write);
    }
}
