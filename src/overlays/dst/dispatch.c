#include "dst/dispatch.h"

#include "dst/locking/lock.h"
#include "dst/membership/enrol.h"
#include "dst/membership/join.h"
#include "dst/membership/leader.h"
#include "dst/membership/leave.h"
#include "dst/membership/merge.h"
#include "dst/membership/preds.h"
#include "dst/membership/split.h"
#include "dst/membership/transfer.h"
#include "dst/repair/fits.h"
#include "dst/repair/probe.h"
#include "dst/repair/replace.h"
#include "dst/repair/returns.h"
#include "dst/repair/reunite.h"
#include "dst/repair/survey.h"

static void on_answer(Step *step, const Message *message)
{
    request_answer(&step->node->requests, step->port, MESSAGE_BODY(message, AckBody)->ticket,
                   message);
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

/* Returns false for a copy of a message that the node has had. */
static bool is_fresh(DstNode *node, Port *port, const Message *message)
{
    return message->receipt == NO_TICKET || message->type < MESSAGE_GONE ||
           delivery_accept(&node->traversals.inbox, port, message,
                           dst_retry_policy(node->settings));
}

void dst_receive(void *state, Port *port, const Message *message)
{
    DstNode *node = state;
    if (!is_fresh(node, port, message) || traversal_receive(&node->traversals, port, message)) {
        return;
    }
    const DstType reply_type = HANDLERS[message->type].reply_type;
    if (!fits_node(node, message)) {
        step_run(node, port, step_decline, message, NO_REPLY);
        return;
    }
    /* A lock message changes nothing until it is granted. */
    node->version += reply_type != NO_REPLY && reply_type != DST_LOCK_GRANTED;
    step_run(node, port, HANDLERS[message->type].handler, message, reply_type);
}
