/*
 * A step is one run of a handler, and the tasks that it hands out. A task is done when all of the
 * tasks that it caused are (Dijkstra and Scholten's scheme), and only then is its reply sent. A
 * step that hands out exactly one task passes the duty to reply along with it, which saves a
 * message.
 */
#include "dst/locking/locking.h"

#include <string.h>

struct Wait {
    Request request;
    NextStep continuation;
    ReplyTo reply;
    DstType reply_type;
    uint64_t reply_value;
};

static void resume(void *node, Port *port, Request *request, const Message *last_reply);
static const RequestKind WAIT = {.answered = resume};

void step_send(const Step *step, const Letter *letter)
{
    DstNode *node = step->node;
    if (node->repair == NULL || letter->to == step->table->self) {
        port_send(step->port, letter);
        return;
    }
    request_ask_receipt(step->port,
                        request_new(step->port, node->repair->delivery, sizeof(Request)), letter);
}

void step_send_back(const Step *step, const Message *message, NodeId to)
{
    Wrapper wrapper;
    Letter gone = message_wrap(message, &wrapper);
    gone.to = to;
    step_send(step, &gone);
}

static void send_task(const Step *step, Letter task, ReplyTo reply)
{
    uint64_t body[MOST_TASK_WORDS];
    assert(task.body_size >= sizeof reply && task.body_size <= sizeof body);
    task.body = memcpy(body, task.body, task.body_size);
    memcpy(body, &reply, sizeof reply);
    step_send(step, &task);
}

static bool holds_task(const Step *step)
{
    return step->only_task->letter.body != NULL;
}

static void hold_task(HeldTask *held, const Letter *task)
{
    assert(task->body_size <= sizeof held->body && task->text_length == 0);
    held->list = ids_in_place(held->room, MOST_TASK_WORDS);
    ids_assign(&held->list, task->list, task->count);
    held->letter = (Letter){task->to, task->type, memcpy(held->body, task->body, task->body_size),
                            task->body_size, WITH_LIST(held->list)};
}

static void send_held_task(const Step *step, ReplyTo reply)
{
    send_task(step, step->only_task->letter, reply);
    ids_clear(&step->only_task->list);
    step->only_task->letter.body = NULL;
}

static ReplyTo expect_reply(const Step *step)
{
    request_expect(&step->wait->request);
    return (ReplyTo){step->table->self, step->wait->request.ticket};
}

static void start_waiting(Step *step)
{
    if (step->wait != NULL) {
        return;
    }
    step->wait = request_new(step->port, &WAIT, sizeof(Wait));
    request_open(step->port, &step->wait->request);
    if (holds_task(step)) {
        send_held_task(step, expect_reply(step));
    }
}

void step_task(Step *step, const Letter *letter)
{
    if (step->wait == NULL && !holds_task(step)) {
        hold_task(step->only_task, letter);
        return;
    }
    start_waiting(step);
    send_task(step, *letter, expect_reply(step));
}

void step_then(Step *step, NextStep continuation)
{
    start_waiting(step);
    step->wait->continuation = continuation;
}

static void send_reply(const Step *step)
{
    if (step->reply.ticket == NO_TICKET) {
        return;
    }
    const ValueBody body = {step->reply.ticket, step->reply_value};
    const bool has_value = step->reply_type == DST_LOCK_REFUSED || step->reply_type == DST_SIZE;
    step_send(step, &(Letter){step->reply.reply_to, step->reply_type, .body = &body,
                              .body_size = has_value ? sizeof body : sizeof body.ticket});
}

static void end_step(Step *step)
{
    while (step->wait != NULL && step->wait->request.answers_due == 0) {
        const NextStep continuation = step->wait->continuation;
        Request *needless = &g_steal_pointer(&step->wait)->request;
        request_close(step->port, needless);
        request_free(needless);
        continuation(step);
    }
    if (step->wait != NULL) {
        step->wait->reply = step->reply;
        step->wait->reply_type = step->reply_type;
    } else if (holds_task(step)) {
        send_held_task(step, step->reply);
    } else {
        send_reply(step);
    }
}

void step_run(DstNode *node, Port *port, Handler handler, const Message *message,
              DstType reply_type)
{
    HeldTask held;
    held.letter.body = NULL;
    Step step = {node, &node->table, port, .reply_type = reply_type, .only_task = &held};
    if (reply_type != NO_REPLY) {
        step.reply = *MESSAGE_BODY(message, ReplyTo);
    }
    handler(&step, message);
    end_step(&step);
}

void step_forward(Step *step, const Message *message)
{
    union {
        Wave wave;
        uint64_t words[MOST_TASK_WORDS];
    } body = {0};
    Wave *wave = message_read(message, &body, sizeof body);
    for (uint32_t stage = (uint32_t)wave->rows; stage-- > 0;) {
        const IdList *row = table_row(step->table, stage);
        wave->rows = stage;
        for (uint32_t i = 0; i < row->count; i++) {
            if (row->items[i] != step->table->self) {
                Letter letter = message_readdress(message, row->items[i]);
                letter.body = &body;
                step_task(step, &letter);
            }
        }
    }
    step->node->lock.is_committed = true;
}

void step_withhold_reply(Step *step)
{
    step->reply = (ReplyTo){.ticket = NO_TICKET};
}

void step_decline(Step *step, const Message *message)
{
    step_send_back(step, message, message_sender(message));
    step_withhold_reply(step);
}

void step_take_back(Step *step, const Message *task)
{
    step->reply = *MESSAGE_BODY(task, ReplyTo);
    step->reply_type = DST_ACK;
}

void step_refuse(Step *step, NodeId refuser)
{
    step->reply_type = DST_LOCK_REFUSED;
    step->reply_value = refuser;
}

bool step_is_refused(const Step *step)
{
    return step->reply_type == DST_LOCK_REFUSED;
}

/* With the last reply, a new step takes over from the one that waited. */
static void resume(void *node, Port *port, Request *request,
                   G_GNUC_UNUSED const Message *last_reply)
{
    const Wait *wait = (const Wait *)request;
    HeldTask held;
    held.letter.body = NULL;
    Step step = {node,
                 &((DstNode *)node)->table,
                 port,
                 wait->reply,
                 wait->reply_type,
                 wait->reply_value,
                 .only_task = &held};
    if (wait->continuation != NULL) {
        wait->continuation(&step);
    }
    end_step(&step);
}

void dst_on_reply(Step *step, const Message *message)
{
    const Ticket ticket = MESSAGE_BODY(message, AckBody)->ticket;
    Wait *wait = (Wait *)request_find(step->port, ticket);
    if (wait == NULL) {
        return; /* Its transaction was cut short. */
    }
    if (message_type(message) == DST_LOCK_REFUSED) {
        wait->reply_type = DST_LOCK_REFUSED;
    }
    if (message_type(message) == DST_LOCK_REFUSED || message_type(message) == DST_SIZE) {
        wait->reply_value = MESSAGE_BODY(message, ValueBody)->value;
    }
    request_answer(step->port, ticket, message);
}

void step_write_off(const Step *step, const Message *task)
{
    const ReplyTo *reply = MESSAGE_BODY(task, ReplyTo);
    assert(reply->reply_to == step->table->self);
    request_answer(step->port, reply->ticket, task);
}

void step_cancel_waits(const Step *step)
{
    assert(step->wait == NULL);
    request_cancel_all(step->port, &WAIT);
}
