#include "dst/lock.h"

#include "dst/desk.h"
#include "dst/dispatch.h"
#include "dst/leave.h"
#include "dst/split.h"

/* Wide attempts go first, because they cost the most to start again. */
static bool outranks(const Attempt *a, const Attempt *b)
{
    if (a->scope != b->scope) {
        return a->scope > b->scope;
    }
    if (a->age != b->age) {
        return a->age < b->age;
    }
    return a->id.coordinator < b->id.coordinator;
}

static bool may_wait(const Lock *lock, const Attempt *attempt)
{
    /* A coordinator runs one attempt at a time, so its earlier one is being released. */
    return lock->is_committed || lock->holder.id.coordinator == attempt->id.coordinator ||
           outranks(attempt, &lock->holder);
}

static const Attempt *attempt_of(const Message *message)
{
    return &MESSAGE_BODY(message, LockBody)->attempt;
}

static gint compare_waiters(gconstpointer a, gconstpointer b, G_GNUC_UNUSED gpointer unused)
{
    return outranks(attempt_of(b), attempt_of(a)) ? 1 : -1;
}

static void take(Lock *lock, const Attempt *attempt)
{
    assert(!lock->is_held);
    lock->is_held = true;
    lock->is_committed = false;
    lock->holder = *attempt;
}

static bool try_to_take(Step *step, const Message *message)
{
    Lock *lock = &step->node->lock;
    if (!lock->is_held) {
        take(lock, attempt_of(message));
        return true;
    }
    if (may_wait(lock, attempt_of(message))) {
        g_queue_insert_sorted(&lock->waiters, message_copy(message), compare_waiters, NULL);
        step->reply = (ReplyTo){0};
    } else {
        step_refuse(step, step->table->self);
    }
    return false;
}

static void send_lock(Step *step, NodeId to, uint32_t rows, NodeId first)
{
    const LockBody body = {{.rows = rows}, step->node->lock.holder, first};
    step_task(step, &(Letter){to, DST_LOCK, WITH_BODY(body)});
}

/* Going round a stage-0 group needs one reply for the whole group. */
static void pass_round(Step *step, NodeId first)
{
    const IdList *row = table_row(step->table, 0);
    const NodeId next = row->items[(table_position(step->table, 0) + 1) % row->count];
    if (next != first) {
        send_lock(step, next, 0, first);
    }
}

static void lock_rows(Step *step, uint32_t rows)
{
    for (uint32_t stage = rows; stage-- > 0;) {
        const IdList *row = table_row(step->table, stage);
        for (uint32_t i = 0; i < row->count; i++) {
            if (row->items[i] == step->table->self) {
                continue;
            }
            ids_append(&step->node->lock.edges, row->items[i]);
            if (stage > 0) {
                send_lock(step, row->items[i], stage, row->items[i]);
            }
        }
    }
}

void lock_scope(Step *step, const Attempt *attempt)
{
    take(&step->node->lock, attempt);
    lock_rows(step, (uint32_t)attempt->scope + 1);
    pass_round(step, step->table->self);
}

void on_lock(Step *step, const Message *message)
{
    /* The sender is locked and uses this node, so this node cannot have left. */
    assert(!node_has_left(step->node));
    if (try_to_take(step, message)) {
        const LockBody *body = MESSAGE_BODY(message, LockBody);
        lock_rows(step, (uint32_t)body->wave.rows);
        pass_round(step, body->first);
    }
}

void on_lock_pred(Step *step, const Message *message)
{
    /* Until its lock is released, a leaver may still be on its representatives' lists. */
    if (node_has_left(step->node) && !step->node->lock.is_held) {
        port_bounce(step->port, message, MESSAGE_GONE);
        step->reply = (ReplyTo){0};
    } else {
        try_to_take(step, message);
    }
}

void on_await(Step *step, const Message *message)
{
    if (step->node->lock.is_held) {
        g_queue_push_tail(&step->node->lock.awaiters, message_copy(message));
    } else if (node_has_left(step->node)) {
        port_bounce(step->port, message, MESSAGE_GONE);
    } else {
        port_send(step->port, &(Letter){.to = message->from, .type = DST_WAKE});
    }
}

void lock_send_release(const Step *step, NodeId to)
{
    port_send(step->port, &(Letter){to, DST_RELEASE, WITH_BODY(step->node->lock.holder.id)});
}

void lock_release_alone(Step *step)
{
    DstNode *node = step->node;
    assert(node->lock.is_held);
    node->lock.is_held = false;
    ids_clear(&node->lock.edges);
    if (node_has_left(node)) {
        end_departure(step);
    }
    dispatch_again(step, &node->lock.waiters);
    if (!node->lock.is_held) {
        dispatch_again(step, &node->lock.awaiters);
        desk_resume(step);
    }
}

void lock_release(Step *step)
{
    const IdList *edges = &step->node->lock.edges;
    for (uint32_t i = 0; i < edges->count; i++) {
        lock_send_release(step, edges->items[i]);
    }
    send_deferred_connections(step);
    lock_release_alone(step);
}

void on_release(Step *step, const Message *message)
{
    const AttemptId *id = MESSAGE_BODY(message, AttemptId);
    const Lock *lock = &step->node->lock;
    /* An attempt that was refused releases every edge, without knowing which ones it got. */
    if (lock->is_held && lock->holder.id.coordinator == id->coordinator &&
        lock->holder.id.serial == id->serial) {
        lock_release(step);
    }
}
