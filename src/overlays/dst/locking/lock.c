/* One lock for each node, with wait-die between attempts. docs/concurrency.md gives the argument.
 */
#include "dst/locking/locking.h"

#include "dst/membership/membership.h"

/* Wide attempts go first, because they cost the most to start again. */
bool lock_outranks(const Attempt *a, const Attempt *b)
{
    if (a->scope != b->scope) {
        return a->scope > b->scope;
    }
    if (a->age != b->age) {
        return a->age < b->age;
    }
    return a->id.leader < b->id.leader;
}

static const Attempt *attempt_of(const Message *message)
{
    return &MESSAGE_BODY(message, LockBody)->attempt;
}

static bool may_wait_for(const Attempt *attempt, const Attempt *holder)
{
    /* A leader runs one attempt at a time, so its earlier one is being released. */
    return holder->id.leader == attempt->id.leader || lock_outranks(attempt, holder);
}

static bool may_wait(const Lock *lock, const Attempt *attempt)
{
    for (const GList *sharer = lock->sharers.head; sharer != NULL; sharer = sharer->next) {
        if (!may_wait_for(attempt, attempt_of(sharer->data))) {
            return false;
        }
    }
    /* After a survey, the rows that led the attempt here may be no more. */
    return !lock->is_held ||
           (!lock->is_survey && (lock->is_committed || may_wait_for(attempt, &lock->holder)));
}

static gint compare_waiters(gconstpointer a, gconstpointer b, G_GNUC_UNUSED gpointer unused)
{
    return lock_outranks(attempt_of(b), attempt_of(a)) ? 1 : -1;
}

static void lease(const Step *step, uint64_t scope)
{
    Repair *repair = step->node->repair;
    if (repair != NULL) {
        repair->lease_end_seconds =
            port_now(step->port) + dst_lease_seconds(step->node->settings, scope);
    }
}

static void take(const Step *step, const Attempt *attempt)
{
    Lock *lock = &step->node->lock;
    assert(lock_is_free(lock));
    lock->is_held = true;
    lock->is_committed = false;
    lock->is_survey = false;
    lock->spans_root = attempt->scope + 1 >= step->table->height;
    lock->holder = *attempt;
    step->node->version++;
    lease(step, attempt->scope);
}

void lock_for_newcomer(const Step *step)
{
    take(step, &(Attempt){.id.leader = step->table->self});
    step->node->lock.is_committed = true;
}

static void enqueue(Step *step, const Message *message)
{
    g_queue_insert_sorted(&step->node->lock.waiters, message_copy(message), compare_waiters, NULL);
    step_withhold_reply(step);
}

static void wait_or_die(Step *step, const Message *message)
{
    if (!step->node->lock.is_resting && may_wait(&step->node->lock, attempt_of(message))) {
        enqueue(step, message);
    } else {
        step_refuse(step, step->table->self);
    }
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
    take(step, attempt);
    lock_rows(step, (uint32_t)attempt->scope + 1);
    pass_round(step, step->table->self);
}

void dst_on_lock(Step *step, const Message *message)
{
    /* The sender is locked and uses this node, so only a fault can have taken this node out. */
    if (!dst_is_in_tree(step->node)) {
        step_decline(step, message);
        return;
    }
    if (!lock_is_open(&step->node->lock)) {
        wait_or_die(step, message);
        return;
    }
    const LockBody *body = MESSAGE_BODY(message, LockBody);
    take(step, &body->attempt);
    lock_rows(step, (uint32_t)body->wave.rows);
    pass_round(step, body->first);
}

/* Handles each waiting message anew, under its own operation. It may end up waiting again. */
static void judge_again(const Step *step, GQueue *queue)
{
    const OperationId current = port_operation(step->port);
    GQueue waiting = *queue;
    g_queue_init(queue);
    while (waiting.head != NULL) {
        g_autofree Message *message = g_queue_pop_head(&waiting);
        port_charge(step->port, message_cause(message));
        if (message_type(message) == DST_AWAIT) {
            step_run(step->node, step->port, dst_on_await, message, NO_REPLY);
        } else {
            step_run(step->node, step->port,
                     message_type(message) == DST_LOCK ? dst_on_lock : dst_on_lock_pred, message,
                     DST_LOCK_GRANTED);
        }
    }
    port_charge(step->port, current);
}

void dst_on_lock_pred(Step *step, const Message *message)
{
    Lock *lock = &step->node->lock;
    /* This comes first: until it is released, a leaver may be on its representatives' lists. */
    if ((lock->is_held || lock->is_resting) && step->table->height > 0) {
        wait_or_die(step, message);
    } else if (table_uses(step->table, message_sender(message)) != 0) {
        g_queue_push_tail(&lock->sharers, message_copy(message));
        step->node->version++;
        lease(step, step->table->height);
        judge_again(step, &lock->waiters); /* Some may not wait for this one. */
    } else if (lock->sharers.length > 0) {
        /* The sender is the heir of a sharer, whose replace_bro is on its way. */
        enqueue(step, message);
    } else {
        step_decline(step, message);
    }
}

void dst_on_await(Step *step, const Message *message)
{
    /* A newcomer refuses nobody, so that was its earlier incarnation. */
    if (!lock_is_open(&step->node->lock) && !step->node->is_newcomer) {
        g_queue_push_tail(&step->node->lock.awaiters, message_copy(message));
    } else if (!dst_is_in_tree(step->node)) {
        step_decline(step, message);
    } else {
        step_send(step, &(Letter){.to = message_sender(message), .type = DST_WAKE});
    }
}

void lock_send_release(const Step *step, NodeId to)
{
    step_send(step, &(Letter){to, DST_RELEASE, WITH_BODY(step->node->lock.holder.id)});
}

/* Wait-die's invariant, without which waits could form a circle. */
static bool all_may_wait(const Lock *lock)
{
    for (const GList *waiter = lock->waiters.head; waiter != NULL; waiter = waiter->next) {
        const Message *message = waiter->data;
        if (message_type(message) == DST_LOCK && !may_wait(lock, attempt_of(message))) {
            return false;
        }
    }
    return true;
}

static void pass_on(Step *step)
{
    Lock *lock = &step->node->lock;
    judge_again(step, &lock->waiters);
    assert(all_may_wait(lock));
    if (lock_is_open(lock)) {
        judge_again(step, &lock->awaiters);
        lock->when_free(step);
    }
}

/* Something is left only when a fault has cut the transaction short. */
static void forget_transaction(const Step *step)
{
    const Message *request = step->node->leader.current;
    if (request != NULL) {
        const OperationId current = port_operation(step->port);
        port_charge(step->port, message_cause(request));
        step_send_back(step, request, MESSAGE_BODY(request, RequestBody)->subject);
        port_charge(step->port, current);
    }
    step_cancel_waits(step);
    dst_node_clear_transaction(step->node);
}

void lock_seize(Step *step, const Attempt *survey)
{
    Lock *lock = &step->node->lock;
    /* If a survey's rank could fall, two surveys could each wait for the other. */
    assert(!lock->is_survey || !lock_is_attempt(&lock->holder, &survey->id) ||
           lock->holder.scope <= survey->scope);
    /*
     * On a broken tree a transaction may fail and start again for ever, and its locks would keep
     * out the very probes that could mend the tree.
     */
    if (dst_is_in_transaction(step->node) && ++step->node->repair->interruptions > 1) {
        lock->is_resting = true;
    }
    forget_transaction(step);
    g_queue_clear_full(&lock->sharers, g_free);
    lock->is_held = false;
    take(step, survey);
    lock->is_survey = true;
    judge_again(step, &lock->waiters);
}

void lock_end_rest(Step *step)
{
    step->node->lock.is_resting = false;
    pass_on(step);
}

void lock_drop_shares(Step *step)
{
    g_queue_clear_full(&step->node->lock.sharers, g_free);
    pass_on(step);
}

void lock_release_alone(Step *step)
{
    DstNode *node = step->node;
    assert(node->lock.is_held);
    node->lock.is_held = false;
    node->lock.is_survey = false;
    forget_transaction(step);
    if (dst_has_left(node)) {
        dst_node_end_departure(node, step->port);
    }
    pass_on(step);
}

static void end_share(Step *step, GList *sharer)
{
    g_free(sharer->data);
    g_queue_delete_link(&step->node->lock.sharers, sharer);
    pass_on(step);
}

void lock_unshare(Step *step, NodeId leaver)
{
    GList *sharer = step->node->lock.sharers.tail;
    while (sharer != NULL && message_sender(((const Message *)sharer->data)) != leaver) {
        sharer = sharer->prev;
    }
    if (sharer != NULL) {
        end_share(step, sharer);
    }
}

void lock_release(Step *step)
{
    const IdList *edges = &step->node->lock.edges;
    for (uint32_t i = 0; i < edges->count; i++) {
        lock_send_release(step, edges->items[i]);
    }
    connections_send(step, &step->node->connections, true);
    lock_release_alone(step);
}

bool lock_is_attempt(const Attempt *attempt, const AttemptId *id)
{
    return attempt->id.leader == id->leader && attempt->id.serial == id->serial;
}

/* An attempt that was refused releases all that it asked for, without knowing what it got. */
void dst_on_release(Step *step, const Message *message)
{
    const AttemptId *id = MESSAGE_BODY(message, AttemptId);
    const Lock *lock = &step->node->lock;
    if (lock->is_held && lock_is_attempt(&lock->holder, id)) {
        lock_release(step);
        return;
    }
    for (GList *sharer = lock->sharers.head; sharer != NULL; sharer = sharer->next) {
        if (lock_is_attempt(attempt_of(sharer->data), id)) {
            end_share(step, sharer);
            return;
        }
    }
}
