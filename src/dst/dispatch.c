#include "dst/dispatch.h"

#include "dst/desk.h"
#include "dst/enrol.h"
#include "dst/join.h"
#include "dst/leave.h"
#include "dst/lock.h"
#include "dst/merge.h"
#include "dst/preds.h"
#include "dst/split.h"
#include "dst/transfer.h"

#define TASK "reply_to ticket"
#define WAVE TASK " rows"
#define ERRAND TASK " stage client"

const MessageType DST_MESSAGE_TYPES[DST_TYPE_COUNT] = {
    TRAVERSAL_MESSAGE_TYPES,
    [DST_JOIN_REQUEST] = {"join_request", .fields = "subject anchor age"},
    [DST_LEAVE_REQUEST] = {"leave_request", .fields = "subject anchor age"},
    [DST_LOCK] = {"lock", .fields = WAVE " leader attempt scope age first"},
    [DST_LOCK_PRED] = {"lock_pred", .fields = WAVE " leader attempt scope age first"},
    [DST_LOCK_GRANTED] = {"lock_granted", .fields = "ticket"},
    [DST_LOCK_REFUSED] = {"lock_refused", .fields = "ticket by"},
    [DST_AWAIT] = {"await", .fields = ""},
    [DST_WAKE] = {"wake", .fields = ""},
    [DST_ACK] = {"ack", .fields = "ticket"},
    [DST_RELEASE] = {"release", .fields = "leader attempt"},
    [DST_GET_ROW] = {"get_row", .fields = ERRAND " end count side drop"},
    [DST_ENROL] = {"enrol", .fields = ERRAND " side position stand_in"},
    [DST_ROW] = {"row", .fields = TASK " stage side"},
    [DST_ADD_PRED] = {"add_pred", .fields = TASK},
    [DST_DEL_PRED] = {"del_pred", .fields = ERRAND},
    [DST_SPLIT] = {"split", .fields = WAVE " stage"},
    [DST_HAND_OVER] = {"hand_over", .fields = ERRAND},
    [DST_CONNECT_SPLIT_GROUPS] = {"connect_split_groups", .fields = TASK " stage new_rep moved"},
    [DST_WELCOME] = {"welcome", .fields = TASK " height"},
    [DST_NEW_BROTHER] = {"new_brother", .fields = "newcomer"},
    [DST_LEAVE] = {"leave", .fields = TASK},
    [DST_DEL_BRO] = {"del_bro", .fields = TASK},
    [DST_REPLACE_BRO] = {"replace_bro", .fields = TASK " stage new_rep"},
    [DST_MERGE_REQUEST] = {"merge_request", .fields = TASK},
    [DST_GET_SIZE] = {"get_size", .fields = TASK " stage"},
    [DST_SIZE] = {"size", .fields = "ticket size"},
    [DST_MERGE] = {"merge", .fields = WAVE " stage small host host_size"},
    [DST_CLEAN_UPPER_STAGE] = {"clean_upper_stage", .fields = WAVE " stage small"},
    [DST_ADD_BRO_ARRAY] = {"add_bro_array", .fields = WAVE " stage end count"},
    [DST_TRANSFER] = {"transfer", .fields = WAVE " stage end count"},
    [DST_CUT_NODE] = {"cut_node", .fields = WAVE " stage end count"},
    [DST_UPDATE_UPPER_STAGE] = {"update_upper_stage", .fields = TASK " stage new_rep"},
};

static void on_gone(Step *step, const Message *message)
{
    g_autofree Message *request = message_unwrap(message);
    switch (request->type) {
    case DST_JOIN_REQUEST:
        retry_join(step, MESSAGE_BODY(request, RequestBody));
        break;
    case DST_LEAVE_REQUEST:
        request_departure(step, MESSAGE_BODY(request, RequestBody)->age);
        break;
    case DST_LOCK_PRED:
        step_write_off(step, MESSAGE_BODY(request, ReplyTo)->ticket);
        break;
    case DST_ENROL:
        on_enrol_returned(step, request);
        break;
    default:
        assert(request->type == DST_AWAIT);
        on_wake(step, message);
    }
}

static const struct {
    Handler handler;
    DstType reply_type; /* Of a task. */
} HANDLERS[DST_TYPE_COUNT] = {
    [MESSAGE_GONE] = {.handler = on_gone},
    [DST_JOIN_REQUEST] = {.handler = on_request},
    [DST_LEAVE_REQUEST] = {.handler = on_request},
    [DST_LOCK] = {on_lock, DST_LOCK_GRANTED},
    [DST_LOCK_PRED] = {on_lock_pred, DST_LOCK_GRANTED},
    [DST_LOCK_GRANTED] = {.handler = on_reply},
    [DST_LOCK_REFUSED] = {.handler = on_reply},
    [DST_AWAIT] = {.handler = on_await},
    [DST_WAKE] = {.handler = on_wake},
    [DST_ACK] = {.handler = on_reply},
    [DST_RELEASE] = {.handler = on_release},
    [DST_GET_ROW] = {on_get_row, DST_ACK},
    [DST_ENROL] = {on_enrol, DST_ACK},
    [DST_ROW] = {on_row, DST_ACK},
    [DST_ADD_PRED] = {on_add_pred, DST_ACK},
    [DST_DEL_PRED] = {on_del_pred, DST_ACK},
    [DST_SPLIT] = {on_split, DST_ACK},
    [DST_HAND_OVER] = {on_hand_over, DST_ACK},
    [DST_CONNECT_SPLIT_GROUPS] = {on_connect_split_groups, DST_ACK},
    [DST_WELCOME] = {on_welcome, DST_ACK},
    [DST_NEW_BROTHER] = {.handler = on_new_brother},
    [DST_LEAVE] = {on_leave, DST_ACK},
    [DST_DEL_BRO] = {on_del_bro, DST_ACK},
    [DST_REPLACE_BRO] = {on_replace_bro, DST_ACK},
    [DST_MERGE_REQUEST] = {on_merge_request, DST_ACK},
    [DST_GET_SIZE] = {on_get_size, DST_SIZE},
    [DST_SIZE] = {.handler = on_reply},
    [DST_MERGE] = {on_merge, DST_ACK},
    [DST_CLEAN_UPPER_STAGE] = {on_clean_upper_stage, DST_ACK},
    [DST_ADD_BRO_ARRAY] = {on_add_bro_array, DST_ACK},
    [DST_TRANSFER] = {on_transfer, DST_ACK},
    [DST_CUT_NODE] = {on_cut_node, DST_ACK},
    [DST_UPDATE_UPPER_STAGE] = {on_update_upper_stage, DST_ACK},
};

void dispatch(void *node, Port *port, const Message *message)
{
    if (!traversal_receive(&((DstNode *)node)->traveller, port, message)) {
        step_run(node, port, HANDLERS[message->type].handler, message,
                 HANDLERS[message->type].reply_type);
    }
}

void dispatch_again(const Step *step, GQueue *queue)
{
    const OperationId current = port_operation(step->port);
    GQueue waiting = *queue;
    g_queue_init(queue);
    while (waiting.head != NULL) {
        g_autofree Message *message = g_queue_pop_head(&waiting);
        port_charge(step->port, message->cause);
        dispatch(step->node, step->port, message);
    }
    port_charge(step->port, current);
}
