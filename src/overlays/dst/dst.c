/* The DST's table of callbacks. */
#include "dst/check/audit.h"
#include "dst/check/check.h"
#include "dst/check/workload.h"
#include "dst/coverage.h"
#include "dst/dispatch.h"
#include "dst/membership/join.h"
#include "dst/membership/leader.h"
#include "dst/membership/leave.h"
#include "dst/repair/repair.h"
#include "dst/view/files.h"
#include "dst/view/views.h"

enum {
    INCARNATION_SHIFT = 40
};

static const TallyType TALLIES[DST_TALLY_COUNT] = {
    [TALLY_SPLITS] = {"splits", KIND_BIT(KIND_JOIN)},
    [TALLY_MERGES] = {"merges", KIND_BIT(KIND_LEAVE)},
    [TALLY_TRANSFERS] = {"transfers", KIND_BIT(KIND_LEAVE)},
};

static void *create(NodeId id, const void *settings)
{
    DstNode *node = g_new(DstNode, 1);
    *node = (DstNode){.table = {.self = id},
                      .settings = settings,
                      .lock = {.when_free = leader_resume},
                      .requests = {.node = node},
                      .traversals = {&DST_COVERAGE, node, .requests = &node->requests}};
    return node;
}

static void start(void *state, Port *port, const Command *command)
{
    DstNode *node = state;
    Step step = step_of(node, port);
    if (command->kind == KIND_BOOTSTRAP || command->kind == KIND_JOIN) {
        /* So that nothing meant for an earlier incarnation matches. */
        node->leader.attempts = (uint64_t)port_incarnation(port) << INCARNATION_SHIFT;
        repair_begin(node, port);
    }
    switch (command->kind) {
    case KIND_BOOTSTRAP:
        dst_join_found_tree(&step);
        break;
    case KIND_JOIN:
        dst_join_start(&step, command->has_contact, command->contact);
        break;
    case KIND_LEAVE:
        dst_leave_start(&step);
        break;
    default:
        traversal_start(&node->traversals, port, command);
    }
}

static void expire(void *state, Port *port, uint32_t kind, uint64_t token)
{
    DstNode *node = state;
    if (!request_expire(&node->requests, port, kind, token) &&
        !traversal_expire(&node->traversals, port, kind, token)) {
        repair_round(node, port);
    }
}

const Overlay dst_overlay = {
    .name = "dst",
    .membership = MEMBERSHIP_ONE_FOUNDER,
    .verbs = KIND_BIT(KIND_LEAVE) | KIND_BIT(KIND_CRASH) | TRAVERSAL_VERBS,
    .message_types = DST_MESSAGE_TYPES,
    .message_type_count = DST_TYPE_COUNT,
    .tallies = TALLIES,
    .tally_count = DST_TALLY_COUNT,
    .views = &DST_VIEWS,
    .options = DST_OPTIONS,
    .configure = dst_configure,
    .describe = dst_describe,
    .adapt = dst_adapt,
    .maintenance_period = dst_maintenance_period,
    .remedy = dst_remedy,
    .create = create,
    .destroy = dst_node_destroy,
    .start = start,
    .receive = dst_receive,
    .expire = expire,
    .check = dst_check,
    .write = dst_write,
    .check_folder = dst_check_folder,
    .draw_workload = dst_draw_workload,
    .draw_faulty_workload = dst_draw_faulty_workload,
    .audit = dst_audit,
};
