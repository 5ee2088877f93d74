/* How operations run without meeting: steps, which hand out tasks, and locks. */
#pragma once

#include "dst/node.h"

/* step.c */

typedef struct Wait Wait;
typedef void (*Handler)(Step *step, const Message *message);

enum {
    MOST_TASK_WORDS = 12
};

/* A letter whose ReplyTo is still to be filled in. */
typedef struct {
    Letter letter;
    uint64_t body[MOST_TASK_WORDS];
    IdList list;
    NodeId room[MOST_TASK_WORDS];
} HeldTask;

struct Step {
    DstNode *node;
    Table *table;
    Port *port;
    ReplyTo reply;
    DstType reply_type;
    uint64_t reply_value; /* Before a continuation, these two are what its tasks answered. */
    HeldTask *only_task;  /* Its letter has no body until there is one. */
    Wait *wait;
};

/* The reply type of a message that is no task. */
#define NO_REPLY ((DstType)0)

/* For work that no message started. It must hand out no task. */
static inline Step step_of(DstNode *node, Port *port)
{
    return (Step){.node = node, .table = &node->table, .port = port};
}

/* With --repair the letter asks for a receipt, so it arrives once or its sender learns of it. */
void step_send(const Step *step, const Letter *letter);
/* Wraps a message in `gone`. */
void step_send_back(const Step *step, const Message *message, NodeId to);

/* Runs a handler. `reply_type` is what its task answers. */
void step_run(DstNode *node, Port *port, Handler handler, const Message *message,
              DstType reply_type);

/* The body starts with a ReplyTo, which this fills in. */
void step_task(Step *step, const Letter *letter);
/* Runs the continuation once the step's tasks are done; the step's own reply waits for it too. */
void step_then(Step *step, NextStep continuation);

/* Passes a wave on, each copy covering one more part of the group. Call it before any change. */
void step_forward(Step *step, const Message *message);

/* The step's task is not done: it has been queued, or cannot be. */
void step_withhold_reply(Step *step);
/* Returns the step's message to its sender, undone. */
void step_decline(Step *step, const Message *message);
/* Takes over the duty to reply for a task of this node's that came back. */
void step_take_back(Step *step, const Message *task);
/* Makes the step's task answer that a node refused its lock. */
void step_refuse(Step *step, NodeId refuser);
bool step_is_refused(const Step *step);

void dst_on_reply(Step *step, const Message *message);
/* Counts a task of this node's as done, though its receiver had gone. */
void step_write_off(const Step *step, const Message *task);
/* Forgets the node's open tasks. The step itself must have none. */
void step_cancel_waits(const Step *step);

/* lock.c */

void dst_on_lock(Step *step, const Message *message);
void dst_on_lock_pred(Step *step, const Message *message);
void dst_on_await(Step *step, const Message *message);
void dst_on_release(Step *step, const Message *message);

bool lock_outranks(const Attempt *a, const Attempt *b);
bool lock_is_attempt(const Attempt *attempt, const AttemptId *id);

/* Nobody learns of a newcomer before its join takes effect, so anyone may wait for it. */
void lock_for_newcomer(const Step *step);
/* Takes this node's lock, which must be free, and those of the rest of the attempt's scope. */
void lock_scope(Step *step, const Attempt *attempt);

void lock_send_release(const Step *step, NodeId to);
/* Frees this node's lock, and those that were taken from here. */
void lock_release(Step *step);
/* Frees this node's lock alone. */
void lock_release_alone(Step *step);
/* Ends the share of this node's lock that a leaver took last. */
void lock_unshare(Step *step, NodeId leaver);

/* Gives the lock to a survey, whoever has it. */
void lock_seize(Step *step, const Attempt *survey);
void lock_drop_shares(Step *step);
void lock_end_rest(Step *step);
