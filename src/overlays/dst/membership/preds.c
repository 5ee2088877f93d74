/* Keeping other nodes' predecessor lists right. One message visits all the nodes concerned. */
#include "dst/locking/locking.h"
#include "dst/membership/membership.h"

/* The list of an add_pred message is made of these. */
enum {
    GAIN_REP,
    GAIN_STAGE,
    GAIN_PRED,
    GAIN_WORDS
};

static void visit_reps(Step *step, const TourBody *body, const NodeId *reps, uint32_t count)
{
    if (count > 0) {
        step_task(step, &(Letter){reps[0], DST_DEL_PRED, WITH_BODY(*body), .list = reps + 1,
                                  .count = count - 1});
    }
}

void preds_withdraw(Step *step, uint32_t stage, const NodeId *reps, uint32_t count)
{
    if (stage == 0) {
        return;
    }
    IdList others = {0};
    ids_assign(&others, reps, count);
    ids_remove(&others, step->table->self);
    visit_reps(step, &(TourBody){.stage = stage, .client = step->table->self}, others.items,
               others.count);
    ids_clear(&others);
}

void dst_on_del_pred(Step *step, const Message *message)
{
    const TourBody *body = MESSAGE_BODY(message, TourBody);
    table_del_pred(step->table, (uint32_t)body->stage, body->client);
    visit_reps(step, body, message_list(message), message_count(message));
}

void dst_on_del_pred_returned(Step *step, const Message *request)
{
    step_take_back(step, request);
    visit_reps(step, MESSAGE_BODY(request, TourBody), message_list(request),
               message_count(request));
}

void preds_list_gain(IdList *gains, NodeId rep, uint32_t stage, NodeId pred)
{
    const uint64_t gain[GAIN_WORDS] = {[GAIN_REP] = rep, [GAIN_STAGE] = stage, [GAIN_PRED] = pred};
    ids_insert(gains, gains->count, gain, GAIN_WORDS);
}

void preds_announce(Step *step, IdList *gains)
{
    if (gains->count > 0) {
        const ReplyTo body = {0};
        step_task(step, &(Letter){gains->items[GAIN_REP], DST_ADD_PRED, WITH_BODY(body),
                                  WITH_LIST(*gains)});
    }
    ids_clear(gains);
}

void dst_on_add_pred(Step *step, const Message *message)
{
    IdList rest = {0};
    for (uint32_t i = 0; i < message_count(message); i += GAIN_WORDS) {
        const uint64_t *gain = message_list(message) + i;
        if (gain[GAIN_REP] == step->table->self) {
            table_add_pred(step->table, (uint32_t)gain[GAIN_STAGE], gain[GAIN_PRED]);
        } else {
            ids_insert(&rest, rest.count, gain, GAIN_WORDS);
        }
    }
    preds_announce(step, &rest);
}

/* After a split, each predecessor needs a representative in the other half. */
void connections_send(Step *step, Connections *connections, bool releases)
{
    for (uint32_t i = 0; i < connections->preds.count; i++) {
        const ConnectBody body = {
            {.stage = connections->stage, .new_rep = connections->new_reps.items[i]},
            connections->has_moved};
        const Letter letter = {connections->preds.items[i], DST_CONNECT_SPLIT_GROUPS,
                               WITH_BODY(body)};
        if (releases) {
            step_send(step, &letter);
        } else {
            step_task(step, &letter);
        }
    }
    ids_clear(&connections->preds);
    ids_clear(&connections->new_reps);
}
