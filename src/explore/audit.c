#include "explore/audit.h"

#include "explore/workload.h"
#include "ringtree/extended/store.h"

#include <inttypes.h>
#include <math.h>

void verdict_blame(Verdict *verdict, const Operation *operation, const char *problem)
{
    verdict_fault(verdict, "the %s of node %" PRIu64 " at %g %s", kind_name(operation->kind),
                  operation->node, operation->start, problem);
}

/* A rejoin that comes during the bootstrap is refused only once that has ended. */
static bool was_refused(const Operation *operation)
{
    return operation->outcome == OUTCOME_FAILED &&
           (operation_never_began(operation) ||
            (operation->kind == KIND_JOIN && operation->has_ended && operation->messages == 0));
}

static bool changes_members(const Operation *operation)
{
    return operation->kind >= KIND_JOIN && operation->kind <= KIND_CRASH && !was_refused(operation);
}

/* A leaver that found nobody to take over. One that crashed has a row for that. */
static bool is_failed_departure(const Inspection *inspection, const Operation *operation)
{
    return operation->kind == KIND_LEAVE && operation->has_ended &&
           operation->outcome != OUTCOME_OK && !ids_contain(&inspection->crashed, operation->node);
}

Turnover inspection_turnover(const Inspection *inspection)
{
    Turnover turnover = {0};
    IdList changed = {0};
    for (OperationId id = 0; id < operations_count(inspection->operations); id++) {
        const Operation *operation = operations_at(inspection->operations, id);
        if (!changes_members(operation)) {
            continue;
        }
        ids_append(&changed, operation->node);
        turnover.joins += operation->kind == KIND_JOIN;
        turnover.departures += operation->kind == KIND_LEAVE;
        turnover.crashes +=
            operation->kind == KIND_CRASH || is_failed_departure(inspection, operation);
        if (operation->kind == KIND_CRASH) {
            turnover.last_crash_seconds = MAX(turnover.last_crash_seconds, operation->start);
        }
    }
    for (uint32_t i = 0; i < inspection->members.count; i++) {
        turnover.steady_members += !ids_contain(&changed, inspection->members.items[i]);
    }
    ids_clear(&changed);
    return turnover;
}

typedef struct {
    const Schedule *schedule;
    const Inspection *inspection;
    const Operations *operations;
    const Registers *registers;
    Verdict *verdict;
    double healing_seconds;
    double calm_seconds; /* From when every request must go right. */
    bool has_steady_loss;
    bool had_calm_offer;
    bool keeps_reads_fresh;
    bool keeps_writes;
} Audit;

/* The first operation of a kind that the same node began later, and that went well; or NULL. */
static const Operation *find_sequel(const Audit *audit, OperationId first, OperationKind kind)
{
    const NodeId node = operations_at(audit->operations, first)->node;
    for (OperationId id = first + 1; id < operations_count(audit->operations); id++) {
        const Operation *operation = operations_at(audit->operations, id);
        if (operation->node == node && operation->kind == kind &&
            operation->outcome == OUTCOME_OK) {
            return operation;
        }
    }
    return NULL;
}

/* Whether its node cannot be counted on for a copy from then on. */
static bool is_failure(const Audit *audit, const Operation *operation)
{
    const Inspection *inspection = audit->inspection;
    if (operation->kind == KIND_LEAVE && !was_refused(operation)) {
        return !inspection->settings->protocol->hands_over_at_once ||
               is_failed_departure(inspection, operation);
    }
    return operation->outcome == OUTCOME_OK &&
           (operation->kind == KIND_CRASH ||
            (operation->kind == KIND_DISCONNECT && inspection->had_losses));
}

/* Whether some node's first join began in that time, and so may have moved copies. */
static bool had_newcomer(const Audit *audit, double from, double to)
{
    for (uint32_t i = 0; i < audit->schedule->scenario->nodes->len; i++) {
        const NodeSpec *node = schedule_node(audit->schedule, i);
        if (!node->is_founder && node->start >= from && node->start <= to) {
            return true;
        }
    }
    return false;
}

/* Maintenance repairs a failure. Among the same members, so does the end of the node's rejoin. */
static double repair_seconds(const Audit *audit, OperationId id)
{
    const Operation *failure = operations_at(audit->operations, id);
    const Operation *last =
        failure->kind == KIND_DISCONNECT ? find_sequel(audit, id, KIND_RECONNECT) : failure;
    const Operation *rejoin =
        failure->kind == KIND_CRASH ? find_sequel(audit, id, KIND_JOIN) : NULL;
    const bool is_back = rejoin != NULL &&
                         !had_newcomer(audit, failure->start - audit->healing_seconds, rejoin->end);
    const bool is_maintained = settings_period(audit->inspection->settings) > 0 && last != NULL;
    return fmin(is_maintained ? last->end + audit->healing_seconds : INFINITY,
                is_back ? rejoin->end : INFINITY);
}

/* Whether the node has ended a join, or founded the overlay, and has not gone since. */
static bool is_settled_at(const Audit *audit, const NodeSpec *node, double time)
{
    bool is_settled = node->is_founder;
    for (OperationId id = 0; id < operations_count(audit->operations); id++) {
        const Operation *operation = operations_at(audit->operations, id);
        if (operation->node == node->id && changes_members(operation) && operation->start <= time) {
            is_settled = operation->kind == KIND_JOIN && operation->outcome == OUTCOME_OK &&
                         operation->end < time;
        }
    }
    return is_settled;
}

/*
 * At that time there are fewer failures without a repair than copies, and some member has had none.
 * A node that is down counts once, and each outage counts.
 */
static bool has_copy_left(const Audit *audit, double time)
{
    const Schedule *schedule = audit->schedule;
    IdList failed = {0};
    for (OperationId id = 0; id < operations_count(audit->operations); id++) {
        const Operation *operation = operations_at(audit->operations, id);
        if (is_failure(audit, operation) && operation->start <= time &&
            time <= repair_seconds(audit, id) &&
            (operation->kind == KIND_DISCONNECT || !ids_contain(&failed, operation->node))) {
            ids_append(&failed, operation->node);
        }
    }
    bool has_survivor = false;
    for (uint32_t i = 0; i < schedule->scenario->nodes->len && !has_survivor; i++) {
        const NodeSpec *node = schedule_node(schedule, i);
        has_survivor = !ids_contain(&failed, node->id) && is_settled_at(audit, node, time);
    }
    const bool are_few = failed.count < settings_copies(audit->inspection->settings);
    ids_clear(&failed);
    return are_few && has_survivor;
}

/* The promise on values, as docs/faults.md gives it. */
static void find_promises(Audit *audit, bool had_stray_losses)
{
    const Inspection *inspection = audit->inspection;
    bool had_few_failures = !had_stray_losses;
    for (OperationId id = 0; id < operations_count(audit->operations) && had_few_failures; id++) {
        const Operation *operation = operations_at(audit->operations, id);
        if (operation->kind == KIND_LEAVE || is_failure(audit, operation)) {
            had_few_failures = has_copy_left(audit, operation->start);
        }
    }
    audit->keeps_reads_fresh =
        had_few_failures &&
        !(inspection->had_losses && inspection->settings->protocol->reads_when_cut_off);
    const Turnover turnover = inspection_turnover(inspection);
    const uint32_t copies = settings_copies(inspection->settings);
    const bool keeps_a_copy =
        turnover.crashes == 0 || (turnover.crashes < copies && turnover.steady_members >= copies);
    audit->keeps_writes =
        audit->keeps_reads_fresh || (keeps_a_copy && turnover.departures == 0) ||
        (turnover.crashes == 0 && !inspection->had_losses && turnover.steady_members > 0);
}

static void find_calm(Audit *audit)
{
    const Schedule *schedule = audit->schedule;
    for (uint32_t i = 0; i < schedule->injections->len; i++) {
        const Injection *injection = schedule_injection(schedule, i);
        audit->has_steady_loss |= isinf(injection->end);
        audit->calm_seconds =
            fmax(audit->calm_seconds, (isinf(injection->end) ? injection->start : injection->end) +
                                          audit->healing_seconds);
    }
    for (OperationId id = 0; id < operations_count(audit->operations); id++) {
        const Operation *operation = operations_at(audit->operations, id);
        if (operation->kind <= KIND_CRASH || operation->kind >= KIND_REJOIN) {
            const double healed = operation->start + audit->healing_seconds;
            audit->calm_seconds = fmax(audit->calm_seconds, fmax(healed, operation->end));
        }
        audit->had_calm_offer |= operation->kind == KIND_OFFER && !was_refused(operation) &&
                                 g_str_equal(operation->argument, CALM_NAME);
    }
}

static void audit_membership(const Audit *audit, const Operation *operation)
{
    /* A newcomer tries until it is in. A leaver may find nobody to take over. */
    const IdList *crashed = &audit->inspection->crashed;
    const bool is_excused =
        ids_contain(crashed, operation->node) ||
        (operation->kind == KIND_LEAVE && (audit->inspection->had_losses || crashed->count > 0));
    if (operation->outcome != OUTCOME_OK && !is_excused) {
        verdict_blame(audit->verdict, operation, "failed");
    }
}

static bool was_written(const Audit *audit, const Operation *get)
{
    for (OperationId id = 0; id < operations_count(audit->operations); id++) {
        const Operation *put = operations_at(audit->operations, id);
        if (put->kind == KIND_PUT && put->start <= get->end &&
            g_strcmp0(put->value, get->result) == 0) {
            const uint32_t bits = settings_id_bits(audit->inspection->settings);
            const Key written = store_key(put->argument, bits);
            const Key read = store_key(get->argument, bits);
            if (written.id == read.id && g_str_equal(written.name, read.name)) {
                return true;
            }
        }
    }
    return false;
}

static void audit_get(const Audit *audit, const Operation *get)
{
    const bool must_be_fresh = audit->keeps_reads_fresh ||
                               (get->start >= audit->calm_seconds &&
                                (audit->keeps_writes || g_str_equal(get->argument, CALM_NAME)));
    if (get->outcome == OUTCOME_OK && !was_written(audit, get)) {
        verdict_blame(audit->verdict, get, "gave a value that nobody wrote");
    } else if (must_be_fresh && !registers_allow(audit->registers, get->argument, get->result,
                                                 get->start, get->end)) {
        verdict_blame(audit->verdict, get, "did not give the latest value");
    }
}

/* Says nothing of an overlay that keeps its values outside the simulator's stores. */
static void audit_final_value(const Audit *audit, const Operation *write)
{
    const Inspection *inspection = audit->inspection;
    const Key key = store_key(write->argument, settings_id_bits(inspection->settings));
    const Record *latest = NULL;
    bool uses_stores = false;
    for (uint32_t i = 0; i < inspection->members.count; i++) {
        const Store *store = inspection_store(inspection, inspection->members.items[i]);
        const Record *copy = store_find(store, key);
        uses_stores |= store_arrivals(store) > 0;
        latest =
            copy != NULL && (latest == NULL || record_supersedes(copy, latest)) ? copy : latest;
    }
    if (uses_stores &&
        !registers_allow(audit->registers, write->argument, latest != NULL ? latest->value : NULL,
                         INFINITY, INFINITY)) {
        verdict_blame(audit->verdict, write, "concerns a key whose last value was lost");
    }
}

static const char *find_calm_problem(const Audit *audit, const Operation *operation)
{
    if (audit->has_steady_loss && !kind_is_keyed(operation->kind)) {
        return NULL;
    }
    if (operation->outcome == OUTCOME_FAILED) {
        return "failed, long after the last change";
    }
    if (operation->judgement == ANSWER_WRONG && operation->kind != KIND_GET) {
        return "found the wrong owner, long after the last change";
    }
    if (operation->missed > 0) {
        return "missed members, long after the last change";
    }
    return operation->kind == KIND_SEARCH && g_str_equal(operation->argument, CALM_NAME) &&
                   (operation->outcome == OUTCOME_OK) != audit->had_calm_offer
               ? "disagrees with the offers"
               : NULL;
}

static void audit_operation(const Audit *audit, const Operation *operation)
{
    const OperationKind kind = operation->kind;
    if (kind == KIND_JOIN || kind == KIND_LEAVE) {
        audit_membership(audit, operation);
    } else if (kind == KIND_GET && operation->outcome != OUTCOME_FAILED) {
        audit_get(audit, operation);
    } else if ((kind == KIND_PUT || kind == KIND_DELETE) && audit->keeps_writes) {
        audit_final_value(audit, operation);
    }
    const char *problem =
        operation->start >= audit->calm_seconds ? find_calm_problem(audit, operation) : NULL;
    if (problem != NULL) {
        verdict_blame(audit->verdict, operation, problem);
    }
}

void audit_usual_workload(const Schedule *schedule, const Inspection *inspection,
                          bool had_stray_losses, Verdict *verdict)
{
    const Operations *operations = inspection->operations;
    Registers *registers = registers_new(operations, settings_id_bits(inspection->settings));
    Audit audit = {schedule,   inspection,
                   operations, registers,
                   verdict,    .healing_seconds = workload_healing_seconds(inspection->settings)};
    find_calm(&audit);
    find_promises(&audit, had_stray_losses);
    for (OperationId id = 0; id < operations_count(operations); id++) {
        if (!was_refused(operations_at(operations, id))) {
            audit_operation(&audit, operations_at(operations, id));
        }
    }
    registers_free(registers);
}
