/* Requests find their way to a stage-0 leader, which runs them one at a time. */
#include "dst/membership/membership.h"

#include "dst/locking/locking.h"

enum {
    MOST_PASSES = 1000,
    MOST_PASSES_WITH_REPAIR = 32, /* There the subject asks again, so a mistake only costs time. */
};

static void on_scope_locked(Step *step)
{
    if (step_is_refused(step)) {
        transaction_close(step);
    } else if (message_type(step->node->leader.current) == DST_JOIN_REQUEST) {
        dst_join_admit(step);
    } else {
        dst_leave_dismiss(step);
    }
}

static void begin_attempt(Step *step, const Message *request)
{
    DstNode *node = step->node;
    node->leader.current = message_copy(request);
    node->leader.has_lost_subject = false;
    const Attempt attempt = {.id = {step->table->self, ++node->leader.attempts},
                             .scope = message_type(request) == DST_JOIN_REQUEST
                                          ? dst_join_scope(node)
                                          : dst_leave_scope(node),
                             .age = transaction_request(node)->age};
    lock_scope(step, &attempt);
    step_then(step, on_scope_locked);
}

/* Groups may have changed while the request travelled or waited. */
static NodeId next_stop(const Table *table, const Message *request)
{
    const NodeId anchor = MESSAGE_BODY(request, RequestBody)->anchor;
    const IdList *group = table_row(table, 0);
    return ids_contain(group, anchor) ? group->items[0] : anchor;
}

/* Nodes that disagree on their group would pass a request round for ever. */
static bool goes_in_circles(const Step *step, const Message *request)
{
    if (message_sender(request) == MESSAGE_BODY(request, RequestBody)->subject) {
        return false;
    }
    Repair *repair = step->node->repair;
    /* A join that a repair started has no notes to count in. */
    if (repair != NULL && is_background(message_cause(request))) {
        return ++repair->passes > MOST_PASSES_WITH_REPAIR;
    }
    /* The count starts again once it has stopped a request, or it would stop every retry too. */
    uint32_t *passes = port_note(step->port, sizeof(uint32_t));
    *passes = (*passes + 1) % (repair != NULL ? MOST_PASSES_WITH_REPAIR : MOST_PASSES);
    return *passes == 0;
}

/*
 * --placement room: from a full group, a request visits the sibling groups in turn, until one has
 * room. Its list has those that are left. If all are full, the last one splits.
 */
static bool seek_room(const Step *step, const Message *request)
{
    const DstSettings *settings = step->node->settings;
    if (message_type(request) != DST_JOIN_REQUEST || !settings->seeks_room ||
        table_get_size(step->table, 0) < settings->most) {
        return false;
    }
    IdList siblings = {0};
    const IdList left = message_ids(request);
    ids_extend(&siblings, MESSAGE_HAS(request, SeekBody, rows) ? &left : table_row(step->table, 1));
    ids_remove(&siblings, step->table->self);
    const bool goes_on = siblings.count > 0;
    if (goes_on) {
        SeekBody seek = MESSAGE_READ(request, SeekBody);
        seek.request.anchor = siblings.items[0];
        ids_erase(&siblings, 0, 1);
        step_send(step, &(Letter){seek.request.anchor, DST_JOIN_REQUEST, WITH_BODY(seek),
                                  WITH_LIST(siblings)});
    }
    ids_clear(&siblings);
    return goes_on;
}

/* Returns false when this node is to lead the operation. */
static bool pass_request_on(const Step *step, const Message *request)
{
    if (seek_room(step, request)) {
        return true;
    }
    Letter onward = message_readdress(request, next_stop(step->table, request));
    SeekBody seek;
    if (message_type(request) == DST_JOIN_REQUEST && step->node->settings->follows_sites) {
        if (!near_seek(step, request, &seek)) {
            return false;
        }
        onward = (Letter){seek.request.anchor, DST_JOIN_REQUEST, WITH_BODY(seek)};
    } else if (onward.to == step->table->self) {
        return false;
    }
    if (!goes_in_circles(step, request)) {
        step_send(step, &onward);
    }
    return true;
}

/* Returns false when the request must wait here. */
static bool try_to_serve(const Step *step, const Message *request)
{
    DstNode *node = step->node;
    if (!lock_is_open(&node->lock)) {
        return false;
    }
    if (dst_has_left(node)) {
        step_send_back(step, request, MESSAGE_BODY(request, RequestBody)->subject);
    } else if (!pass_request_on(step, request)) {
        if (node->leader.is_parked) {
            return false;
        }
        step_run(node, step->port, begin_attempt, request, NO_REPLY);
    }
    return true;
}

static gint compare_requests(gconstpointer left, gconstpointer right)
{
    const Message *a = left;
    const Message *b = right;
    return message_type(a) != message_type(b) ||
           MESSAGE_BODY(a, RequestBody)->subject != MESSAGE_BODY(b, RequestBody)->subject;
}

void dst_on_request(Step *step, const Message *message)
{
    const bool is_repeat =
        step->node->repair != NULL &&
        g_queue_find_custom(&step->node->leader.queue, message, compare_requests);
    if (!is_repeat && !try_to_serve(step, message)) {
        g_queue_push_tail(&step->node->leader.queue, message_copy(message));
    }
}

void leader_resume(Step *step)
{
    GQueue *requests = &step->node->leader.queue;
    const OperationId current = port_operation(step->port);
    for (guint left = requests->length;
         left > 0 && requests->head != NULL && lock_is_open(&step->node->lock); left--) {
        Message *request = g_queue_pop_head(requests);
        port_charge(step->port, message_cause(request));
        if (try_to_serve(step, request)) {
            g_free(request);
        } else {
            g_queue_push_tail(requests, request);
        }
    }
    port_charge(step->port, current);
}

void dst_on_wake(Step *step, G_GNUC_UNUSED const Message *message)
{
    step->node->leader.is_parked = false;
    leader_resume(step);
}
