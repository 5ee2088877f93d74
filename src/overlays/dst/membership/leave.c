/* A departure: the leaver's brothers drop it and inherit its predecessors. */
#include "dst/membership/membership.h"

#include "dst/locking/locking.h"
#include "dst/reps.h"

/* The items of `far_heirs`. */
enum {
    HEIR_STAGE,
    HEIR_PRED,
    HEIR_ITSELF,
    HEIR_WORDS
};

void dst_leave_start(Step *step)
{
    step->node->is_leaving = true;
    transaction_begin(step);
    dst_leave_request(step);
}

void dst_leave_request(Step *step)
{
    DstNode *node = step->node;
    if (!node->is_leaving || dst_has_left(node)) {
        return;
    }
    port_charge(step->port, node->operation);
    if (node->is_newcomer) {
        /* It was moving from one tree to another, and is in neither. */
        node->has_left = true;
        lock_release_alone(step);
    } else {
        transaction_submit(step, DST_LEAVE_REQUEST, step->table->self);
    }
}

uint32_t dst_leave_scope(const DstNode *node)
{
    uint32_t scope = 0;
    while (scope + 1 < node->table.height &&
           table_get_size(&node->table, scope) <= node->settings->least) {
        scope++;
    }
    return scope;
}

void dst_leave_dismiss(Step *step)
{
    const ReplyTo body = {0};
    step_task(step,
              &(Letter){transaction_request(step->node)->subject, DST_LEAVE, WITH_BODY(body)});
    step_then(step, transaction_close);
}

/* Predecessors up to the scope's stage are inside it; those above are locked one by one. */
static uint32_t first_far_stage(const DstNode *node)
{
    return (uint32_t)node->lock.holder.scope + 1;
}

static void end_leave(Step *step)
{
    DstNode *node = step->node;
    const Table *table = step->table;
    for (uint32_t i = 0; i < node->far_heirs.count; i += HEIR_WORDS) {
        const uint64_t *heir = node->far_heirs.items + i;
        const ReplaceBody body = {.stage = heir[HEIR_STAGE], .new_rep = heir[HEIR_ITSELF]};
        step_send(step, &(Letter){heir[HEIR_PRED], DST_REPLACE_BRO, WITH_BODY(body)});
    }
    ids_clear(&node->far_heirs);
    if (table->height > 1 && table_get_size(table, 0) <= node->settings->least) {
        const ReplyTo body = {0};
        step_task(step,
                  &(Letter){table_preds(table, 0)->items[0], DST_MERGE_REQUEST, WITH_BODY(body)});
    }
}

/* Far predecessors are told last, in a message that also releases them. */
static void bequeath_preds(Step *step, uint32_t stage, IdList *gains)
{
    const IdList *brothers = table_preds(step->table, 0);
    const IdList *preds = table_preds(step->table, stage);
    for (uint32_t i = 0; i < preds->count; i++) {
        const NodeId heir = reps_choose(step, preds->items[i], brothers->items, brothers->count);
        preds_list_gain(gains, heir, stage, preds->items[i]);
        if (stage >= first_far_stage(step->node)) {
            IdList *far_heirs = &step->node->far_heirs;
            const uint64_t item[HEIR_WORDS] = {
                [HEIR_STAGE] = stage, [HEIR_PRED] = preds->items[i], [HEIR_ITSELF] = heir};
            ids_insert(far_heirs, far_heirs->count, item, HEIR_WORDS);
        } else {
            const ReplaceBody body = {.stage = stage, .new_rep = heir};
            step_task(step, &(Letter){preds->items[i], DST_REPLACE_BRO, WITH_BODY(body)});
        }
    }
}

static void leave(Step *step)
{
    const Table *table = step->table;
    port_take_effect(step->port);
    step->node->lock.is_committed = true;
    step->node->has_left = true;

    const IdList *brothers = table_preds(table, 0);
    for (uint32_t i = 0; i < brothers->count; i++) {
        const ReplyTo body = {0};
        step_task(step, &(Letter){brothers->items[i], DST_DEL_BRO, WITH_BODY(body)});
    }
    IdList gains = {0};
    for (uint32_t stage = 1; stage < table->height; stage++) {
        bequeath_preds(step, stage, &gains);
        preds_withdraw(step, stage, table_row(table, stage)->items, table_get_size(table, stage));
    }
    preds_announce(step, &gains);
    step_then(step, end_leave);
}

/* Returns whether there was any left to lock. */
static bool lock_far_preds(Step *step)
{
    DstNode *node = step->node;
    const uint32_t known = node->locked_preds.count;
    const LockBody body = {.attempt = node->lock.holder};
    for (uint32_t stage = first_far_stage(node); stage < step->table->height; stage++) {
        const IdList *preds = table_preds(step->table, stage);
        for (uint32_t i = 0; i < preds->count; i++) {
            if (!ids_contain(&node->locked_preds, preds->items[i])) {
                ids_append(&node->locked_preds, preds->items[i]);
                step_task(step, &(Letter){preds->items[i], DST_LOCK_PRED, WITH_BODY(body)});
            }
        }
    }
    return node->locked_preds.count > known;
}

/* Newcomers may enrol meanwhile, so the lists are read again until all on them are locked. */
static void leave_once_locked(Step *step)
{
    IdList *locked = &step->node->locked_preds;
    if (step_is_refused(step)) {
        for (uint32_t i = 0; i < locked->count; i++) {
            lock_send_release(step, locked->items[i]);
        }
        ids_clear(locked);
    } else if (!dst_is_in_transaction(step->node) ||
               (step->table->height > 1 && table_preds(step->table, 0)->count == 0)) {
        step_withhold_reply(step); /* After a fault it has no heir. A lease will run out. */
    } else if (lock_far_preds(step)) {
        step_then(step, leave_once_locked);
    } else {
        ids_clear(locked);
        leave(step);
    }
}

void dst_on_leave(Step *step, G_GNUC_UNUSED const Message *message)
{
    port_charge(step->port, step->node->operation);
    leave_once_locked(step);
}

void dst_on_del_bro(Step *step, const Message *message)
{
    table_del_bro(step->table, 0, message_sender(message));
    step->node->lock.is_committed = true;
}

void dst_on_replace_bro(Step *step, const Message *message)
{
    const ReplaceBody *body = MESSAGE_BODY(message, ReplaceBody);
    table_replace_bro(step->table, (uint32_t)body->stage, message_sender(message), body->new_rep);
    if (step->reply.ticket == NO_TICKET) {
        lock_unshare(step, message_sender(message));
    }
}
