#include "explore/audit.h"

#include "explore/workload.h"
#include "sim/operations.h"

#include <inttypes.h>

typedef struct {
    const Inspection *inspection;
    const Operations *operations;
    Verdict *verdict;
    double calm_seconds;
    bool had_losses;
    bool keeps_writes;
    bool had_calm_offer;
} Audit;

static void blame(const Audit *audit, const Operation *operation, const char *problem)
{
    verdict_fault(audit->verdict, "the %s of node %" PRIu64 " at %g %s", kind_name(operation->kind),
                  operation->node, operation->start, problem);
}

static bool was_refused(const Operation *operation)
{
    return operation->outcome == OUTCOME_FAILED && operation_never_began(operation);
}

/*
 * No write may be lost while every node stays, whatever messages are. Nor, if all messages arrive
 * and some node stays, through departures alone, or while fewer nodes go than hold a copy.
 */
static void survey(Audit *audit, uint32_t copies)
{
    uint32_t crashes = 0;
    uint32_t departures = 0;
    IdList changed = {0};
    for (OperationId id = 0; id < operations_count(audit->operations); id++) {
        const Operation *operation = operations_at(audit->operations, id);
        const OperationKind kind = operation->kind;
        if (was_refused(operation)) {
            continue;
        }
        crashes += kind == KIND_CRASH;
        departures += kind == KIND_LEAVE;
        if (kind == KIND_CRASH || kind == KIND_LEAVE || kind == KIND_JOIN) {
            ids_append(&changed, operation->node);
        }
        audit->had_calm_offer |= kind == KIND_OFFER && g_str_equal(operation->argument, CALM_NAME);
    }
    uint32_t steady = 0;
    for (uint32_t i = 0; i < audit->inspection->members.count; i++) {
        steady += !ids_contain(&changed, audit->inspection->members.items[i]);
    }
    audit->keeps_writes =
        crashes + departures == 0 ||
        (!audit->had_losses && steady > 0 && (crashes == 0 || crashes + departures < copies));
    ids_clear(&changed);
}

static void audit_membership(const Audit *audit, const Operation *operation)
{
    /* A newcomer tries until it is in. A leaver may find nobody to take over. */
    const IdList *crashed = &audit->inspection->crashed;
    const bool is_excused =
        ids_contain(crashed, operation->node) ||
        (operation->kind == KIND_LEAVE && (audit->had_losses || crashed->count > 0));
    if (operation->outcome != OUTCOME_OK && !is_excused) {
        blame(audit, operation, "failed");
    }
}

static bool was_written(const Audit *audit, const Operation *get)
{
    for (OperationId id = 0; id < operations_count(audit->operations); id++) {
        const Operation *put = operations_at(audit->operations, id);
        if (put->kind == KIND_PUT && put->start <= get->end &&
            g_str_equal(put->argument, get->argument) && g_strcmp0(put->value, get->result) == 0) {
            return true;
        }
    }
    return false;
}

static void audit_calm(const Audit *audit, const Registers *registers, const Operation *operation)
{
    if (operation->outcome == OUTCOME_FAILED) {
        blame(audit, operation, "failed, long after the last change");
    } else if (operation->kind == KIND_GET) {
        if ((audit->keeps_writes || g_str_equal(operation->argument, CALM_NAME)) &&
            !registers_allow(registers, operation->argument, operation->result, operation->start,
                             operation->end)) {
            blame(audit, operation, "did not give the latest value");
        }
    } else if (operation->judgement == ANSWER_WRONG) {
        blame(audit, operation, "found the wrong owner, long after the last change");
    } else if (operation->missed > 0) {
        blame(audit, operation, "missed members, long after the last change");
    } else if (operation->kind == KIND_SEARCH &&
               (operation->outcome == OUTCOME_OK) != audit->had_calm_offer) {
        blame(audit, operation, "disagrees with the offers");
    }
}

void audit_usual_workload(const Inspection *inspection, Verdict *verdict)
{
    const ProtocolSettings *settings = inspection->settings;
    const Operations *operations = inspection->operations;
    const Protocol *protocol = settings->protocol;
    g_autoptr(Registers) registers = registers_new(operations, settings_id_bits(settings));
    Audit audit = {inspection, operations, verdict, workload_calm_seconds(settings),
                   .had_losses = inspection->had_losses};
    survey(&audit, protocol->copies != NULL ? protocol->copies(settings->own) : 1);
    for (OperationId id = 0; id < operations_count(operations); id++) {
        const Operation *operation = operations_at(operations, id);
        if (was_refused(operation)) {
            continue;
        }
        if (operation->kind == KIND_JOIN || operation->kind == KIND_LEAVE) {
            audit_membership(&audit, operation);
        } else if (operation->kind == KIND_GET && operation->outcome == OUTCOME_OK &&
                   !was_written(&audit, operation)) {
            blame(&audit, operation, "gave a value that nobody wrote");
        } else if (operation->start >= audit.calm_seconds) {
            audit_calm(&audit, registers, operation);
        }
    }
}
