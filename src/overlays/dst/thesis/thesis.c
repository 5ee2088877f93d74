/* The table of callbacks of --protocol dst-thesis, and how its calls and waves run. */
#include "dst/thesis/thesis.h"

#include "dst/check/check.h"
#include "dst/coverage.h"

#include <inttypes.h>

#define CALL_TYPE(type, word, Body, ...)                                                           \
    [(type) + 1] = {word "_reply", BODY_OF(Reply), .meaning = "The reply."}, [type] = {            \
                                                                                 word,             \
                                                                                 BODY_OF(Body),    \
                                                                                 __VA_ARGS__}

static const ProtocolMessage MESSAGES[THESIS_TYPE_END] = {
    CALL_TYPE(CALL_JOIN_REQUEST, "join_request", NodeCall, .phase = "request",
              .meaning =
                  "Goes through the contact to its leader. The replies bring the leader's table."),
    CALL_TYPE(CALL_LOCK, "lock", WaveCall, .phase = "lock",
              .meaning = "Wave: reserves the group that the splits will change."),
    CALL_TYPE(CALL_SPLIT_REQUEST, "split_request", Call, .phase = "split",
              .meaning = "Asks the first node of a full group to split it."),
    CALL_TYPE(CALL_ADD_STAGE, "add_stage", WaveCall, .phase = "split",
              .meaning = "Wave: each node adds a root above the full one."),
    CALL_TYPE(CALL_SPLIT, "split", WaveCall, .phase = "split",
              .meaning = "Wave: each node keeps its own half of the row."),
    CALL_TYPE(CALL_CONNECT_SPLIT_GROUPS, "connect_split_groups", ConnectCall, .phase = "split",
              .meaning = "Gives a predecessor a representative of each half."),
    CALL_TYPE(CALL_UNLOCK, "unlock", WaveCall, .phase = "unlock",
              .meaning = "Wave: frees that group."),
    CALL_TYPE(CALL_NEW_BROTHER, "new_brother", NodeCall, .phase = "enter",
              .meaning = "The stage-0 group appends the newcomer."),
    CALL_TYPE(CALL_GET_REP, "get_rep", Call,
              .meaning = "Asks a representative for the least used node of its stage-0 group."),
    CALL_TYPE(CALL_NB_PRED, "nb_pred", Call,
              .meaning = "Asks how many predecessors the receiver has at a stage."),
    CALL_TYPE(CALL_ADD_PRED, "add_pred", Call,
              .meaning = "The receiver notes the sender as a predecessor."),
    CALL_TYPE(CALL_DEL_PRED, "del_pred", Call,
              .meaning = "The receiver forgets the sender as a predecessor."),
    CALL_TYPE(CALL_LEAVE, "leave", Call, .phase = "leave", .meaning = "Algorithm 1."),
    CALL_TYPE(CALL_DEL_BRO, "del_bro", Call, .phase = "leave",
              .meaning = "A stage-0 brother drops the leaver."),
    CALL_TYPE(CALL_REPLACE_BRO, "replace_bro", ReplaceCall, .phase = "leave",
              .meaning = "Algorithm 12: a predecessor of the leaver takes another representative."),
    CALL_TYPE(CALL_MERGE_REQUEST, "merge_request", Call, .phase = "merge or transfer",
              .meaning = "Algorithm 2: a brother mends each group that is now too small."),
    CALL_TYPE(CALL_MERGE_OR_TRANSFER, "merge_or_transfer", Call, .phase = "merge or transfer",
              .meaning = "Algorithm 3."),
    CALL_TYPE(CALL_GET_SIZE, "get_size", Call,
              .meaning = "Asks how many children a group has: a sibling (algorithm 3) or the root "
                         "(algorithm 2, line 59)."),
    CALL_TYPE(CALL_MERGE, "merge", MergeCall, .phase = "merge",
              .meaning = "Algorithm 4: the receiver adds the other group's children to its row."),
    CALL_TYPE(CALL_BROADCAST_MERGE, "broadcast_merge", MergeCall, .phase = "merge",
              .meaning = "Algorithm 2, line 20: the contact sends merge to both groups."),
    CALL_TYPE(CALL_CLEAN_UPPER_STAGE, "clean_upper_stage", MergeCall, .phase = "merge",
              .meaning = "Algorithm 5, as a wave: the parent drops the small group's slot."),
    CALL_TYPE(CALL_TRANSFER, "transfer", CutCall, .phase = "transfer",
              .meaning =
                  "Algorithm 7: the donor gives up the children nearest to the small group."),
    CALL_TYPE(CALL_CUT_NODE, "cut_node", CutCall, .phase = "transfer",
              .meaning = "Algorithm 8, as a wave through the donor: shift_bro on a node that "
                         "moves, then del_member."),
    CALL_TYPE(CALL_SHIFT_BRO, "shift_bro", ShiftCall, .phase = "transfer",
              .meaning = "Algorithm 9."),
    CALL_TYPE(CALL_DEL_MEMBER, "del_member", RangeCall, .phase = "transfer",
              .meaning = "Algorithm 10."),
    CALL_TYPE(CALL_BR_ADD_BRO_ARRAY, "br_add_bro_array", CutCall, .phase = "transfer",
              .meaning = "Has a node that moved send add_bro_array to the part that moved."),
    CALL_TYPE(CALL_ADD_BRO_ARRAY, "add_bro_array", CutCall, .phase = "transfer",
              .meaning = "Algorithm 11, as a wave: the small group and the part that moved add "
                         "each other's children."),
    CALL_TYPE(CALL_UPDATE_UPPER_STAGE, "update_upper_stage", UpdateCall, .phase = "transfer",
              .meaning =
                  "Algorithm 6, as a wave: the parent takes a node that stayed for the donor."),
    CALL_TYPE(CALL_DEL_ROOT, "del_root", WaveCall, .phase = "root",
              .meaning = "Wave: each node drops a root that has one child."),
    [SET_STATE] = {"set_state", .meaning = "Tells a representative that the newcomer is coming."},
};

typedef enum {
    NO_WAVE,
    WAVE_WITH_ORIGIN,
    WAVE_AFTER_ORIGIN, /* Its origin has run the routine first, so that its own row leads right. */
} WaveKind;

static const struct {
    Routine *routine;
    WaveKind wave;
} ROUTINES[THESIS_TYPE_END] = {
    [CALL_JOIN_REQUEST] = {thesis_join_request, NO_WAVE},
    [CALL_LOCK] = {thesis_lock, WAVE_WITH_ORIGIN},
    [CALL_SPLIT_REQUEST] = {thesis_split_request, NO_WAVE},
    [CALL_ADD_STAGE] = {thesis_add_stage, WAVE_WITH_ORIGIN},
    [CALL_SPLIT] = {thesis_split, WAVE_WITH_ORIGIN},
    [CALL_CONNECT_SPLIT_GROUPS] = {thesis_connect_split_groups, NO_WAVE},
    [CALL_UNLOCK] = {thesis_lock, WAVE_WITH_ORIGIN},
    [CALL_NEW_BROTHER] = {thesis_new_brother, NO_WAVE},
    [CALL_GET_REP] = {thesis_get_rep, NO_WAVE},
    [CALL_NB_PRED] = {thesis_nb_pred, NO_WAVE},
    [CALL_ADD_PRED] = {thesis_add_pred, NO_WAVE},
    [CALL_DEL_PRED] = {thesis_del_pred, NO_WAVE},
    [CALL_LEAVE] = {thesis_leave, NO_WAVE},
    [CALL_DEL_BRO] = {thesis_del_bro, NO_WAVE},
    [CALL_REPLACE_BRO] = {thesis_replace_bro, NO_WAVE},
    [CALL_MERGE_REQUEST] = {thesis_merge_request, NO_WAVE},
    [CALL_MERGE_OR_TRANSFER] = {thesis_merge_or_transfer, NO_WAVE},
    [CALL_GET_SIZE] = {thesis_get_size, NO_WAVE},
    [CALL_MERGE] = {thesis_merge, WAVE_AFTER_ORIGIN},
    [CALL_BROADCAST_MERGE] = {thesis_broadcast_merge, NO_WAVE},
    [CALL_CLEAN_UPPER_STAGE] = {thesis_clean_upper_stage, WAVE_AFTER_ORIGIN},
    [CALL_TRANSFER] = {thesis_transfer, NO_WAVE},
    [CALL_CUT_NODE] = {thesis_cut_node, WAVE_WITH_ORIGIN},
    [CALL_SHIFT_BRO] = {thesis_shift_bro, NO_WAVE},
    [CALL_DEL_MEMBER] = {thesis_del_member, NO_WAVE},
    [CALL_BR_ADD_BRO_ARRAY] = {thesis_br_add_bro_array, NO_WAVE},
    [CALL_ADD_BRO_ARRAY] = {thesis_add_bro_array, WAVE_WITH_ORIGIN},
    [CALL_UPDATE_UPPER_STAGE] = {thesis_update_upper_stage, WAVE_AFTER_ORIGIN},
    [CALL_DEL_ROOT] = {thesis_del_root, WAVE_WITH_ORIGIN},
};

Letter with_list(Letter letter, const IdList *list)
{
    letter.list = list->items;
    letter.count = list->count;
    return letter;
}

void send_async(Task *task, Letter letter)
{
    if (task->request.ticket == NO_TICKET) {
        request_open(task->port, &task->request);
    }
    request_expect(&task->request);
    ((Call *)letter.body)->ticket = task->request.ticket;
    port_send(task->port, &letter);
}

/* At each stage a node serves the other children together, waits for them, then serves its own. */
static void pass_wave_on(Task *task)
{
    while (task->rows > 0 && task->request.ticket == NO_TICKET) {
        const IdList *row = ROW(--task->rows);
        g_autofree Message *copy = message_copy(task->call);
        MESSAGE_EDIT(copy, WaveCall)->rows = task->rows;
        for (uint32_t i = 0; i < row->count; i++) {
            if (row->items[i] != SELF) {
                send_async(task, message_readdress(copy, row->items[i]));
            }
        }
    }
}

static void run(Task *task, Port *port)
{
    const uint32_t type = message_type(task->call);
    const NodeId caller = message_sender(task->call);
    const bool is_newcomer = type == CALL_JOIN_REQUEST && caller == SELF;
    const bool has_run =
        ROUTINES[type].wave == WAVE_AFTER_ORIGIN && caller == SELF && ARGUMENTS(WaveCall).rows > 0;
    task->port = port;
    pass_wave_on(task);
    /* Only a fault leads to a stage that the node lacks. The call then goes unanswered. */
    const bool lacks_stage = task->table->height <= (task->line == 0 ? task->stage : 0);
    if (task->request.ticket != NO_TICKET || (lacks_stage && !is_newcomer)) {
        return;
    }
    if (has_run || (is_newcomer ? thesis_join : ROUTINES[type].routine)(task)) {
        const Reply reply = {ARGUMENTS(Call).ticket, task->value};
        const bool has_list = type == CALL_JOIN_REQUEST || type == CALL_TRANSFER;
        port_send(port, &(Letter){caller, type + 1, WITH_BODY(reply), task->list.items,
                                  .count = has_list ? task->list.count : 0});
    }
}

static void resume(G_GNUC_UNUSED void *node, Port *port, Request *request, const Message *reply)
{
    Task *task = (Task *)request;
    task->value = MESSAGE_BODY(reply, Reply)->value;
    ids_assign(&task->list, message_list(reply), message_count(reply));
    run(task, port);
}

static void clear_task(Request *request)
{
    Task *task = (Task *)request;
    g_free(task->call);
    ids_clear(&task->list);
    ids_clear(&task->ids);
}

static void receive(void *node, Port *port, const Message *message)
{
    static const RequestKind TASK = {resume, .clear = clear_task};
    const uint32_t type = message_type(message);
    if (type == SET_STATE) {
        return; /* It guards against joins that overlap, and here none do. */
    }
    if (ROUTINES[type].routine == NULL) {
        port_take_answer(port, message);
        return;
    }
    Task *task = request_new(port, &TASK, sizeof(Task));
    task->me = node;
    task->table = &task->me->table;
    task->call = message_copy(message);
    task->stage = (uint32_t)ARGUMENTS(Call).stage;
    task->rows = ROUTINES[type].wave != NO_WAVE ? (uint32_t)ARGUMENTS(WaveCall).rows : 0;
    run(task, port);
    if (task->request.ticket == NO_TICKET) {
        request_free(&task->request);
    }
}

static void *create(NodeId id, const void *settings)
{
    return g_memdup2(&(ThesisNode){.table.self = id, .settings = settings}, sizeof(ThesisNode));
}

static void destroy(void *node)
{
    table_reset(node, 0);
    g_free(node);
}

static void found(void *node, G_GNUC_UNUSED Port *port, G_GNUC_UNUSED const IdList *founders)
{
    table_add_stage(node);
}

static void join(G_GNUC_UNUSED void *node, Port *port, NodeId contact)
{
    port_send(port, &LETTER(port_self(port), CALL_JOIN_REQUEST, NodeCall, .node = contact));
}

static void leave(G_GNUC_UNUSED void *node, Port *port)
{
    port_send(port, &PLAIN(port_self(port), CALL_LEAVE, 0));
}

static TraversalService service(const void *node, G_GNUC_UNUSED Port *port)
{
    return ((const ThesisNode *)node)->has_left ? TRAVERSAL_HAS_LEFT : TRAVERSAL_SERVED;
}

static double round_seconds(G_GNUC_UNUSED const void *node)
{
    return 0;
}

static void check_nodes(const void *settings, const Inspection *inspection, Verdict *verdict)
{
    const Forest forest = forest_of_members(settings, inspection);
    dst_check_forest(&forest, verdict);
    g_free(forest.tables);
    for (uint32_t i = 0; i < forest.count; i++) {
        const ThesisNode *node = inspection_node(inspection, i);
        if (node->is_locked) {
            verdict_fault(verdict, "node %" PRIu64 " is still locked", node->table.self);
        }
    }
}

static const char *remedy(G_GNUC_UNUSED const void *settings)
{
    return "the thesis's protocol repairs neither, so try --protocol dst --repair 30";
}

static void draw_workload(Workload *workload)
{
    workload_option(workload, "edition", "%s",
                    random_coin(workload_random(workload)) ? "printed" : "later");
    dst_draw_history(workload);
}

static const ProtocolOption OPTIONS[] = {
    DST_BOUNDS_OPTION,
    {"edition", "printed|later", "printed", "The thesis, or its author's later simulator",
     SETTING_CHOICE, .offset = offsetof(ThesisSettings, edition)},
    {TIMEOUT_OPTION(DstSettings, timeout_seconds), .applies = dst_has_timeouts},
    {TRIES_OPTION(DstSettings, tries), .fallback = "4", .applies = dst_has_timeouts},
    {BROADCAST_OPTION(DstSettings, broadcast)},
    {0},
};

const Protocol dst_thesis_protocol = {
    .messages = MESSAGES,
    .message_end = THESIS_TYPE_END,
    .options = OPTIONS,
    .settings_size = sizeof(ThesisSettings),
    .lists_shared_options = true,
    .refuse = dst_refuse_bounds,
    .remedy = remedy,
    .counters = DST_TALLIES,
    .has_one_founder = true,
    .takes_turns = true,
    .answers_after_leaving = true,
    .waits_forever = true,
    .create = create,
    .destroy = destroy,
    .found = found,
    .join = join,
    .leave = leave,
    .receive = receive,
    .cover_all = dst_cover_all,
    .cover_scope = dst_cover_scope,
    .cover_round = dst_cover_round,
    .detour = dst_detour,
    .service = service,
    .round_seconds = round_seconds,
    .list_peers = dst_list_peers,
    .check_nodes = check_nodes,
    .draw_workload = draw_workload,
    .audit = dst_audit_shape,
};
