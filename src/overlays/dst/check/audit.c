/*
 * Holds an explored schedule to the sequential model, as far as its faults allow:
 * - without faults, the tree is the model's, and no survey starts;
 * - a lone crash leaves the tree that the node's departure would;
 * - a lone node that was cut off comes back by an ordinary join;
 * - after a mass crash, a survey that gives up frees all its nodes.
 */
#include "dst/check/check.h"

#include "dst/check/model.h"
#include "dst/node.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_PERIODS_OF_SURVEYS = 10
};

/* What the operations say of a schedule's faults. */
typedef struct {
    uint32_t faults;
    const Operation *fault; /* The first. */
    bool was_quiet;         /* No join or departure was under way at that fault, or timed out. */
    uint32_t sequels;       /* Operations of other nodes after it. */
    const Operation *sequel;
    bool has_changing_sequel;
} Story;

static bool is_change(const Operation *operation)
{
    return operation->kind == KIND_JOIN || operation->kind == KIND_LEAVE;
}

static Story read_story(const Operations *operations)
{
    Story story = {.was_quiet = true};
    for (OperationId id = 0; id < operations_count(operations); id++) {
        const Operation *operation = operations_at(operations, id);
        if (operation->kind == KIND_CRASH || operation->kind == KIND_DISCONNECT) {
            story.fault = story.faults++ == 0 ? operation : story.fault;
        } else if (story.fault != NULL && operation->kind != KIND_RECONNECT) {
            story.sequels++;
            story.sequel = operation;
            story.has_changing_sequel |= is_change(operation);
        }
    }
    for (OperationId id = 0; id < operations_count(operations); id++) {
        const Operation *operation = operations_at(operations, id);
        if (operation != story.fault && operation != story.sequel) {
            story.was_quiet &= operation->timeouts == 0 &&
                               (story.fault == NULL || operation->kind == KIND_RECONNECT ||
                                operation->end < story.fault->start);
        }
    }
    return story;
}

static Model *model_of(const DstSettings *settings, const char *shape)
{
    Model *model = model_from_shape(settings->least, settings->most, shape);
    if (settings->follows_sites) {
        model_keep_order(model);
    }
    return model;
}

static Model *replay(const DstSettings *settings, const Operations *operations, Verdict *verdict)
{
    Model *model = model_of(settings, "");
    for (uint32_t row = 0; row < operations_count(operations); row++) {
        const Operation *operation = operations_in_row(operations, row);
        bool is_possible = true;
        if (operation->outcome != OUTCOME_OK) {
            continue;
        }
        if (operation->kind == KIND_JOIN && operation->has_contact) {
            is_possible = operation->result != NULL
                              ? model_join_at(model, operation->node, operation->result)
                              : model_join(model, operation->node, operation->contact);
        } else if (operation->kind == KIND_JOIN || operation->kind == KIND_BOOTSTRAP) {
            is_possible = model_found(model, operation->node);
        } else if (operation->kind == KIND_LEAVE) {
            is_possible = model_leave(model, operation->node);
        } else if (operation->kind == KIND_CRASH || operation->kind == KIND_DISCONNECT) {
            model_leave(model, operation->node);
        }
        if (!is_possible) {
            verdict_fault(verdict, "the %s of %" PRIu64 " is impossible where its row stands",
                          kind_name(operation->kind), operation->node);
        }
    }
    return model;
}

/* Whether the node, joining that tree through some member, gives the forest's shape. */
static bool is_one_join_away(const DstSettings *settings, const Inspection *inspection,
                             const char *before, NodeId node, const char *actual)
{
    for (uint32_t i = 0; i < 2 * inspection_members(inspection)->count; i++) {
        const NodeId member = inspection_members(inspection)->items[i / 2];
        g_autofree char *place = g_strdup_printf("%s %" PRIu64, i % 2 ? "after" : "before", member);
        g_autoptr(Model) model = model_of(settings, before);
        const bool has_joined = settings->follows_sites ? model_join_at(model, node, place)
                                                        : model_join(model, node, member);
        g_autofree char *after = has_joined ? model_shape(model) : NULL;
        if (g_strcmp0(after, actual) == 0) {
            return true;
        }
    }
    return false;
}

static void compare_with_model(const DstSettings *settings, const Inspection *inspection,
                               const Operations *operations, const Operation *cut_off,
                               Verdict *verdict)
{
    const Forest forest = forest_of_members(settings, inspection);
    g_autoptr(Model) model = replay(settings, operations, verdict);
    g_autofree char *expected = model_shape(model);
    g_autofree char *actual = forest_shape(&forest);
    if (cut_off == NULL && strcmp(expected, actual) != 0) {
        verdict_fault(verdict, "the tree is %s, but one operation at a time gives %s", actual,
                      expected);
    } else if (cut_off != NULL && g_str_has_prefix(expected, "[[") &&
               !is_one_join_away(settings, inspection, expected, cut_off->node, actual)) {
        verdict_fault(verdict, "the tree is %s, which no join of %" PRIu64 " makes of %s", actual,
                      cut_off->node, expected);
    }
    g_free(forest.tables);
}

void dst_audit_shape(const void *settings, const Inspection *inspection, Verdict *verdict)
{
    compare_with_model(settings, inspection, inspection_operations(inspection), NULL, verdict);
}

static void forbid_surveys(const Inspection *inspection, Verdict *verdict)
{
    for (uint32_t i = 0; i < inspection_members(inspection)->count; i++) {
        const DstNode *node = inspection_node(inspection, i);
        if (node->repair != NULL && node->repair->surveys > 0) {
            verdict_fault(verdict, "node %" PRIu64 " began a survey, though nothing failed",
                          node->table.self);
        }
    }
}

static void forbid_forgotten_holds(const Inspection *inspection, Verdict *verdict)
{
    for (uint32_t i = 0; i < inspection_members(inspection)->count; i++) {
        const DstNode *node = inspection_node(inspection, i);
        if (node->repair->has_forgotten_a_hold) {
            verdict_fault(verdict, "node %" PRIu64 " gave a survey up, but left a node held",
                          node->table.self);
        }
    }
}

/* Losses alone bury nobody, and do not keep a tree from healing soon after a partition. */
static void audit_steady_loss(const DstSettings *settings, const Inspection *inspection,
                              Verdict *verdict)
{
    const Operations *operations = inspection_operations(inspection);
    double last_seconds = 0;
    bool was_split = false;
    for (OperationId id = 0; id < operations_count(operations); id++) {
        last_seconds = MAX(last_seconds, operations_at(operations, id)->start);
        was_split |= operations_at(operations, id)->kind == KIND_DISCONNECT;
    }
    for (uint32_t i = 0; i < inspection_members(inspection)->count; i++) {
        const DstNode *node = inspection_node(inspection, i);
        if (!was_split && node->repair->silent_probes > 0) {
            verdict_fault(verdict, "node %" PRIu64 " took a live node for dead", node->table.self);
        }
        if (node->repair->abandoned_seconds >
            last_seconds + MOST_PERIODS_OF_SURVEYS * settings->repair_seconds) {
            verdict_fault(verdict, "node %" PRIu64 " still gave surveys up after %d periods",
                          node->table.self, MOST_PERIODS_OF_SURVEYS);
        }
    }
}

static bool was_rebuilt_before(const Inspection *inspection, double seconds)
{
    for (uint32_t i = 0; i < inspection_members(inspection)->count; i++) {
        const Repair *repair = ((const DstNode *)inspection_node(inspection, i))->repair;
        if (repair->installed_seconds > 0 && repair->installed_seconds < seconds) {
            return true;
        }
    }
    return false;
}

/*
 * Under --groups near, a newcomer's request seeks its site in at most two hops a stage. Each may
 * meet the dead node, and wait for it.
 */
static double seeking_seconds(const DstSettings *settings, const Inspection *inspection,
                              const Operation *operation)
{
    if (operation->kind != KIND_JOIN || !settings->follows_sites ||
        inspection_members(inspection)->count == 0) {
        return 0;
    }
    const uint32_t hops = 2 * ((const DstNode *)inspection_node(inspection, 0))->table.height;
    return MIN(hops, operation->timeouts) * settings->tries * settings->timeout_seconds;
}

/*
 * The one operation that follows a lone crash must not have to wait for a lease. A traversal must
 * reach everyone, unless the repair changed the groups under it.
 */
static void audit_sequel(const DstSettings *settings, const Inspection *inspection,
                         const Operation *sequel, Verdict *verdict)
{
    const bool went_round =
        sequel->kind == KIND_SEARCH ||
        (sequel->kind == KIND_BROADCAST && settings->broadcast == BROADCAST_ACKNOWLEDGED);
    const double lease_end = sequel->start + dst_lease_seconds(settings, 0);
    /* A leaver is out already when a survey cuts its work short, and nobody hurries to tell it. */
    const bool is_awaited =
        sequel->kind == KIND_JOIN ||
        (sequel->kind == KIND_LEAVE && !was_rebuilt_before(inspection, lease_end) &&
         sequel->tallies[TALLY_MERGES] + sequel->tallies[TALLY_TRANSFERS] == 0);
    if (is_awaited && sequel->end >= lease_end + seeking_seconds(settings, inspection, sequel)) {
        verdict_fault(verdict, "the %s of %" PRIu64 " waited for a lease", kind_name(sequel->kind),
                      sequel->node);
    } else if (went_round &&
               (sequel->outcome == OUTCOME_FAILED ||
                (sequel->missed > 0 && !was_rebuilt_before(inspection, sequel->end)))) {
        verdict_fault(verdict, "the %s of %" PRIu64 " did not go round the dead node",
                      kind_name(sequel->kind), sequel->node);
    }
}

void dst_audit(const void *settings, const Inspection *inspection, Verdict *verdict)
{
    const Operations *operations = inspection_operations(inspection);
    const DstSettings *dst = settings;
    const Story story = read_story(operations);
    const bool lost_nothing = !inspection_had_losses(inspection);
    if (verdict_fault_count(verdict) > 0) {
        return;
    }
    if (dst->repair_seconds > 0 && dst->timeout_seconds == DST_STEADY_LOSS_TIMEOUT_SECONDS) {
        audit_steady_loss(dst, inspection, verdict);
    }
    if (story.faults == 0 && lost_nothing) {
        forbid_surveys(inspection, verdict);
    }
    if (story.faults > 1 && lost_nothing && dst->timeout_seconds >= DST_PATIENT_TIMEOUT_SECONDS) {
        forbid_forgotten_holds(inspection, verdict);
    }
    if (story.faults > 1 || story.sequels > 1 || !story.was_quiet) {
        return;
    }
    if (story.faults == 1 && g_strcmp0(story.fault->argument, DST_LONE_SIDE) == 0) {
        compare_with_model(dst, inspection, operations, story.fault, verdict);
    } else if (lost_nothing && (story.faults == 0 || story.fault->kind == KIND_CRASH)) {
        if (!story.has_changing_sequel) {
            compare_with_model(dst, inspection, operations, NULL, verdict);
        }
        if (story.sequels == 1 && dst->timeout_seconds >= DST_PATIENT_TIMEOUT_SECONDS) {
            audit_sequel(dst, inspection, story.sequel, verdict);
        }
    }
}
