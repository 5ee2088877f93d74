/* What a node does with a message of its own that came back, or that nobody took. */
#include "dst/repair/repair.h"

#include "dst/membership/membership.h"

enum {
    /* A newcomer that is cut off would otherwise call for ever. After these, it calls once a
     * period. */
    QUICK_RETRIES = 3,
    MOST_RETURNS_A_PERIOD = 32,
};

/* Returns false for a message that its transaction cannot do without. */
static bool go_on_without(Step *step, const Message *message)
{
    switch (message_type(message)) {
    case DST_JOIN_REQUEST:
        dst_join_retry(step, false);
        return true;
    case DST_LEAVE_REQUEST:
        dst_leave_request(step);
        return true;
    case DST_WELCOME:
    case DST_LEAVE:
        if (request_find(step->port, MESSAGE_BODY(message, ReplyTo)->ticket) != NULL) {
            step->node->leader.has_lost_subject = true;
            step_write_off(step, message);
        }
        return true;
    case DST_LOCK_PRED:
        step_write_off(step, message);
        return true;
    case DST_ENROL:
        dst_on_enrol_returned(step, message);
        return true;
    case DST_DEL_PRED:
        dst_on_del_pred_returned(step, message);
        return true;
    case DST_AWAIT:
        dst_on_wake(step, message);
        return true;
    default:
        return message_type(message) != DST_LOCK && !fits_needs_lock(message_type(message));
    }
}

static void survey_transaction(const Step *step, NodeId culprit)
{
    if (step->node->repair != NULL && dst_is_in_transaction(step->node)) {
        port_charge_repair(step->port, culprit);
        survey_start(step, hold_scope_of_transaction(&step->node->lock), step->table->self);
    }
}

static bool is_request(const Message *message)
{
    return message_type(message) == DST_JOIN_REQUEST || message_type(message) == DST_LEAVE_REQUEST;
}

void dst_on_gone(Step *step, const Message *message)
{
    g_autofree Message *returned = message_unwrap(message);
    /* A stale table sends a request to the same node again and again, until probes mend it. */
    Repair *repair = step->node->repair;
    if (repair != NULL && is_request(returned) && ++repair->passes > MOST_RETURNS_A_PERIOD) {
        return;
    }
    step->node->version += !is_request(returned);
    if (!go_on_without(step, returned)) {
        survey_transaction(step, message_sender(message));
    }
}

static void on_lost_request(Step *step, const Message *request)
{
    Repair *repair = step->node->repair;
    const NodeId subject = MESSAGE_BODY(request, RequestBody)->subject;
    if (subject != step->table->self || message_type(request) == DST_LEAVE_REQUEST) {
        step_send_back(step, request, subject);
        probe_give_up_on(step, message_receiver(request));
    } else if (repair->retries++ < QUICK_RETRIES) {
        dst_join_retry(step, true);
    } else if (dst_join_awaits_welcome(step->node)) {
        repair->needs_another_contact = true;
        repair->retry_seconds = port_now(step->port);
    }
}

static void on_lost(Step *step, const Message *message)
{
    if (is_request(message)) {
        on_lost_request(step, message);
    } else if (!go_on_without(step, message)) {
        survey_transaction(step, message_receiver(message));
    }
}

static void on_no_receipt(void *state, Port *port, Request *request)
{
    port_report_timeout(port);
    step_run(state, port, on_lost, request_message(request), NO_REPLY);
}

const RequestKind DST_DELIVERY = {.timed_out = on_no_receipt};
