/* What joins and departures share: the request that starts one, and its end at the leader. */
#include "dst/membership/membership.h"

#include "dst/locking/locking.h"

enum {
    MOST_DOUBLINGS = 3
};

void transaction_begin(const Step *step)
{
    DstNode *node = step->node;
    node->operation = port_operation(step->port);
    node->age = (uint64_t)(port_now(step->port) * G_USEC_PER_SEC);
    if (node->repair != NULL) {
        node->repair->retries = 0;
    }
}

void transaction_await(const Step *step)
{
    Repair *repair = step->node->repair;
    if (repair != NULL) {
        /* A request may only be far down a queue, which retries would lengthen. */
        repair->retry_seconds =
            port_now(step->port) + dst_lease_seconds(step->node->settings, 0) *
                                       (1U << MIN(repair->retries, MOST_DOUBLINGS));
    }
}

void transaction_submit(const Step *step, DstType type, NodeId anchor)
{
    const RequestBody body = {step->table->self, anchor, step->node->age};
    transaction_await(step);
    step_send(step, &(Letter){anchor, type, WITH_BODY(body)});
}

const RequestBody *transaction_request(const DstNode *node)
{
    return MESSAGE_BODY(node->leader.current, RequestBody);
}

void transaction_ask_to_be_woken(const Step *step)
{
    step_send(step, &(Letter){.to = step->node->leader.refuser, .type = DST_AWAIT});
}

/* A refused attempt waits empty-handed at the node that refused it, and keeps its turn. */
static void park(Step *step)
{
    Leader *leader = &step->node->leader;
    leader->is_parked = true;
    g_queue_push_head(&leader->queue, g_steal_pointer(&leader->current));
    leader->refuser = step->reply_value;
    transaction_ask_to_be_woken(step);
}

void transaction_close(Step *step)
{
    if (step_is_refused(step)) {
        park(step);
    }
    g_clear_pointer(&step->node->leader.current, g_free);
    lock_release(step);
}
