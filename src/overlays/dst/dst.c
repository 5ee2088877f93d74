/* The DST's table of callbacks, and the handler of each message. docs/dst.md has the algorithms. */
#include "dst/check/check.h"
#include "dst/coverage.h"
#include "dst/membership/membership.h"
#include "dst/repair/repair.h"

enum {
    INCARNATION_SHIFT = 40
};

static const double SHORTEST_PERIOD_SECONDS = 1e-3;

#define FIELD(name) offsetof(DstSettings, name)

static const ProtocolOption OPTIONS[] = {
    DST_BOUNDS_OPTION,
    {"reps", "balanced|random|nearest", "balanced", "How a node picks representatives",
     SETTING_CHOICE, .offset = FIELD(reps)},
    {"groups", "thesis|near", "thesis", "near keeps each site's nodes together", SETTING_CHOICE,
     FIELD(follows_sites), .omits_default = true},
    {"repair", "SECONDS", "0", "Period at which nodes probe and mend the tree, or 0 for never",
     SETTING_REAL, FIELD(repair_seconds), .most = 1e9, .omits_default = true},
    {TIMEOUT_OPTION(DstSettings, timeout_seconds), .applies = dst_has_timeouts},
    /* A link may fail for a moment without --loss, and a false alarm costs a survey. */
    {TRIES_OPTION(DstSettings, tries), .fallback = "4", .applies = dst_has_timeouts},
    {BROADCAST_OPTION(DstSettings, broadcast)},
    {"placement", "contact|room", "contact",
     "With room, a newcomer tries the sibling groups before it splits a full one", SETTING_CHOICE,
     FIELD(seeks_room), .omits_default = true},
    {0},
};

static const char *configure(void *data, const GivenOptions *given)
{
    DstSettings *settings = data;
    settings->has_given_tries = option_is_given(given, "tries");
    if (dst_refuse_bounds(settings) != NULL) {
        return dst_refuse_bounds(settings);
    }
    if (settings->follows_sites && settings->seeks_room) {
        return "--groups near gives each newcomer its place, so --placement must be contact";
    }
    return settings->repair_seconds > 0 && settings->repair_seconds < SHORTEST_PERIOD_SECONDS
               ? option_objection("--repair '%g' is too short; give 0, or at least %g",
                                  settings->repair_seconds, SHORTEST_PERIOD_SECONDS)
               : NULL;
}

static double period(const void *settings)
{
    return ((const DstSettings *)settings)->repair_seconds;
}

static const char *remedy(const void *settings)
{
    if (period(settings) == 0) {
        return "add --repair 30 to have the tree mend itself";
    }
    return ((const DstSettings *)settings)->has_given_tries
               ? "live nodes may have been taken for dead, so try more --tries"
               : NULL;
}

static size_t node_size(G_GNUC_UNUSED const void *settings)
{
    return sizeof(DstNode);
}

static void init(void *storage, NodeId id, const void *settings)
{
    DstNode *node = storage;
    node->table = (Table){.self = id, .room = USUAL_MOST_STAGES, .stages = node->stage_room};
    node->settings = settings;
    node->lock.edges = ids_in_place(node->edge_room, USUAL_ROW_LENGTH);
    node->lock.when_free = leader_resume;
}

static Step first_step(DstNode *node, Port *port)
{
    /* So that nothing meant for an earlier incarnation matches. */
    node->leader.attempts = (uint64_t)port_incarnation(port) << INCARNATION_SHIFT;
    repair_begin(node, port);
    return step_of(node, port);
}

static void bootstrap(void *node, Port *port)
{
    Step step = first_step(node, port);
    dst_join_found_tree(&step);
}

/* A newcomer that finds no member. */
static void found(void *node, Port *port, G_GNUC_UNUSED const IdList *founders)
{
    Step step = first_step(node, port);
    dst_join_start(&step, false, 0);
}

static void join(void *node, Port *port, NodeId contact)
{
    Step step = first_step(node, port);
    dst_join_start(&step, true, contact);
}

static void leave(void *node, Port *port)
{
    Step step = step_of(node, port);
    dst_leave_start(&step);
}

static void expire(void *node, Port *port, G_GNUC_UNUSED uint32_t kind,
                   G_GNUC_UNUSED uint64_t token)
{
    repair_round(node, port);
}

static TraversalService service(const void *node, G_GNUC_UNUSED Port *port)
{
    return dst_has_left(node) ? TRAVERSAL_HAS_LEFT : TRAVERSAL_SERVED;
}

static double round_seconds(const void *state)
{
    const DstNode *node = state;
    return node->repair != NULL ? node->settings->timeout_seconds * (node->table.height + 1) : 0;
}

static void on_answer(Step *step, const Message *message)
{
    request_answer(step->port, MESSAGE_BODY(message, AckBody)->ticket, message);
}

static const struct {
    Handler handler;
    DstType reply_type; /* Of a task. */
} HANDLERS[DST_TYPE_COUNT] = {
    [MESSAGE_GONE] = {.handler = dst_on_gone},
    [DST_JOIN_REQUEST] = {.handler = dst_on_request},
    [DST_LEAVE_REQUEST] = {.handler = dst_on_request},
    [DST_LOCK] = {dst_on_lock, DST_LOCK_GRANTED},
    [DST_LOCK_PRED] = {dst_on_lock_pred, DST_LOCK_GRANTED},
    [DST_LOCK_GRANTED] = {.handler = dst_on_reply},
    [DST_LOCK_REFUSED] = {.handler = dst_on_reply},
    [DST_AWAIT] = {.handler = dst_on_await},
    [DST_WAKE] = {.handler = dst_on_wake},
    [DST_ACK] = {.handler = dst_on_reply},
    [DST_RELEASE] = {.handler = dst_on_release},
    [DST_GET_ROW] = {dst_on_get_row, DST_ACK},
    [DST_ENROL] = {dst_on_enrol, DST_ACK},
    [DST_ROW] = {dst_on_row, DST_ACK},
    [DST_ADD_PRED] = {dst_on_add_pred, DST_ACK},
    [DST_DEL_PRED] = {dst_on_del_pred, DST_ACK},
    [DST_SPLIT] = {dst_on_split, DST_ACK},
    [DST_HAND_OVER] = {dst_on_hand_over, DST_ACK},
    [DST_CONNECT_SPLIT_GROUPS] = {dst_on_connect_split_groups, DST_ACK},
    [DST_WELCOME] = {dst_on_welcome, DST_ACK},
    [DST_NEW_BROTHER] = {.handler = dst_on_new_brother},
    [DST_LEAVE] = {dst_on_leave, DST_ACK},
    [DST_DEL_BRO] = {dst_on_del_bro, DST_ACK},
    [DST_REPLACE_BRO] = {dst_on_replace_bro, DST_ACK},
    [DST_MERGE_REQUEST] = {dst_on_merge_request, DST_ACK},
    [DST_GET_SIZE] = {dst_on_get_size, DST_SIZE},
    [DST_SIZE] = {.handler = dst_on_reply},
    [DST_MERGE] = {dst_on_merge, DST_ACK},
    [DST_CLEAN_UPPER_STAGE] = {dst_on_clean_upper_stage, DST_ACK},
    [DST_ADD_BRO_ARRAY] = {dst_on_add_bro_array, DST_ACK},
    [DST_TRANSFER] = {dst_on_transfer, DST_ACK},
    [DST_CUT_NODE] = {dst_on_cut_node, DST_ACK},
    [DST_UPDATE_UPPER_STAGE] = {dst_on_update_upper_stage, DST_ACK},
    [DST_PROBE] = {.handler = dst_on_probe},
    [DST_PATH] = {.handler = on_answer},
    [DST_LOCATE] = {.handler = dst_on_locate},
    [DST_LOCATED] = {.handler = dst_on_located},
    [DST_FIND_REP] = {.handler = dst_on_find_rep},
    [DST_REP] = {.handler = on_answer},
    [DST_SURVEY] = {.handler = dst_on_survey},
    [DST_SURVEY_ANSWER] = {.handler = dst_on_survey_answer},
    [DST_SURVEY_CHECK] = {.handler = dst_on_survey_check},
    [DST_SURVEY_STATUS] = {.handler = on_answer},
    [DST_INSTALL] = {.handler = dst_on_install},
};

static void receive(void *state, Port *port, const Message *message)
{
    DstNode *node = state;
    const DstType reply_type = HANDLERS[message_type(message)].reply_type;
    if (!fits_node(node, message)) {
        step_run(node, port, step_decline, message, NO_REPLY);
        return;
    }
    /* A lock message changes nothing until it is granted. */
    node->version += reply_type != NO_REPLY && reply_type != DST_LOCK_GRANTED;
    step_run(node, port, HANDLERS[message_type(message)].handler, message, reply_type);
}

const Protocol dst_protocol = {
    .messages = DST_MESSAGE_TYPES,
    .message_end = DST_TYPE_COUNT,
    .options = OPTIONS,
    .settings_size = sizeof(DstSettings),
    .lists_shared_options = true,
    .configure = configure,
    .period = period,
    .remedy = remedy,
    .counters = DST_TALLIES,
    .has_one_founder = true,
    .answers_after_leaving = true,
    .waits_forever = true,
    .node_size = node_size,
    .init = init,
    .busy_bytes = offsetof(DstNode, stage_room) + sizeof(Stage),
    .destroy = dst_node_clear,
    .bootstrap = bootstrap,
    .found = found,
    .join = join,
    .leave = leave,
    .receive = receive,
    .expire = expire,
    .cover_all = dst_cover_all,
    .cover_scope = dst_cover_scope,
    .cover_round = dst_cover_round,
    .detour = dst_detour,
    .service = service,
    .round_seconds = round_seconds,
    .list_peers = dst_list_peers,
    .check_nodes = dst_check,
    .check_member = dst_check_member,
    .draw_workload = dst_draw_workload,
    .audit = dst_audit,
};
