#include "dst/step.h"

#include <string.h>

struct Wait {
    uint64_t ticket;
    uint32_t replies_due;
    Continuation continuation;
    ReplyTo reply;
    DstType reply_type;
    uint64_t reply_value;
};

static void send_task(const Step *step, Message *task, ReplyTo reply)
{
    memcpy(task->words, &reply, sizeof reply);
    const Letter letter = message_readdress(task, task->to);
    port_send(step->port, &letter);
    g_free(task);
}

static void send_awaited(const Step *step, Message *task)
{
    step->wait->replies_due++;
    send_task(step, task, (ReplyTo){step->table->self, step->wait->ticket});
}

static void start_waiting(Step *step)
{
    if (step->wait != NULL) {
        return;
    }
    step->wait = g_new(Wait, 1);
    *step->wait = (Wait){.ticket = ++step->node->tickets};
    if (step->only_task != NULL) {
        send_awaited(step, g_steal_pointer(&step->only_task));
    }
}

void step_task(Step *step, const Letter *letter)
{
    assert(letter->body_size >= sizeof(ReplyTo));
    Message *task = message_new(step->table->self, port_operation(step->port), letter);
    if (step->wait == NULL && step->only_task == NULL) {
        step->only_task = task;
        return;
    }
    start_waiting(step);
    send_awaited(step, task);
}

void step_then(Step *step, Continuation continuation)
{
    start_waiting(step);
    step->wait->continuation = continuation;
}

static void send_reply(const Step *step)
{
    if (step->reply.ticket == NO_TICKET) {
        return;
    }
    const ReplyBody body = {step->reply.ticket, step->reply_value};
    const bool has_value = step->reply_type == DST_LOCK_REFUSED || step->reply_type == DST_SIZE;
    port_send(step->port, &(Letter){step->reply.to, step->reply_type, .body = &body,
                                    .body_size = has_value ? sizeof body : sizeof body.ticket});
}

static void end_step(Step *step)
{
    while (step->wait != NULL && step->wait->replies_due == 0) {
        g_autofree Wait *wait = g_steal_pointer(&step->wait);
        if (wait->continuation != NULL) {
            wait->continuation(step);
        }
    }
    if (step->wait != NULL) {
        step->wait->reply = step->reply;
        step->wait->reply_type = step->reply_type;
        g_queue_push_tail(&step->node->waits, step->wait);
    } else if (step->only_task != NULL) {
        send_task(step, step->only_task, step->reply);
    } else {
        send_reply(step);
    }
}

void step_run(DstNode *node, Port *port, Handler handler, const Message *message,
              DstType reply_type)
{
    Step step = {.node = node, .table = &node->table, .port = port, .reply_type = reply_type};
    if (reply_type != 0) {
        step.reply = *MESSAGE_BODY(message, ReplyTo);
    }
    handler(&step, message);
    end_step(&step);
}

void step_forward(Step *step, const Message *message)
{
    g_autofree Message *copy = message_copy(message);
    Wave *wave = (Wave *)copy->words;
    for (uint32_t stage = (uint32_t)wave->rows; stage-- > 0;) {
        const IdList *row = table_row(step->table, stage);
        wave->rows = stage;
        for (uint32_t i = 0; i < row->count; i++) {
            if (row->items[i] != step->table->self) {
                const Letter letter = message_readdress(copy, row->items[i]);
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

void step_refuse(Step *step, NodeId refuser)
{
    step->reply_type = DST_LOCK_REFUSED;
    step->reply_value = refuser;
}

bool step_is_refused(const Step *step)
{
    return step->reply_type == DST_LOCK_REFUSED;
}

static GList *find_wait(const DstNode *node, uint64_t ticket)
{
    GList *link = node->waits.head;
    while (((const Wait *)link->data)->ticket != ticket) {
        link = link->next;
    }
    return link;
}

/* With the last reply, the current step takes over from the one that waited. */
static void count_reply(Step *step, GList *link)
{
    Wait *wait = link->data;
    if (--wait->replies_due == 0) {
        g_queue_delete_link(&step->node->waits, link);
        step->wait = wait;
        step->reply = wait->reply;
        step->reply_type = wait->reply_type;
        step->reply_value = wait->reply_value;
    }
}

void on_reply(Step *step, const Message *message)
{
    GList *link = find_wait(step->node, message->words[0]);
    Wait *wait = link->data;
    if (message->type == DST_LOCK_REFUSED) {
        wait->reply_type = DST_LOCK_REFUSED;
    }
    if (message->type == DST_LOCK_REFUSED || message->type == DST_SIZE) {
        wait->reply_value = MESSAGE_BODY(message, ReplyBody)->value;
    }
    count_reply(step, link);
}

void step_write_off(Step *step, uint64_t ticket)
{
    count_reply(step, find_wait(step->node, ticket));
}
