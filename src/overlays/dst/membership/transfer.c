/*
 * When no sibling has room for a small group, a neighbour gives it children instead. The small
 * group reads the donor's rows before they are cut.
 */
#include "dst/membership/membership.h"

#include "dst/reps.h"

uint32_t transfer_donor_position(const Table *table, uint32_t stage)
{
    const uint32_t own = table_position(table, stage + 1);
    return own == 0 ? 1 : own - 1;
}

static NodeId donor_rep(const Table *table, uint32_t stage)
{
    return table_row(table, stage + 1)->items[transfer_donor_position(table, stage)];
}

static Side opposite(Side side)
{
    return side == SIDE_LEFT ? SIDE_RIGHT : SIDE_LEFT;
}

/* The donor keeps exactly the least number of children, whatever its size. */
static CutBody plan_cut(const Step *step)
{
    const Refill *refill = &step->node->refill;
    const Side side = table_position(step->table, refill->stage + 1) == 0 ? SIDE_LEFT : SIDE_RIGHT;
    return (CutBody){{.rows = refill->stage + 1},
                     refill->stage,
                     {side, refill->donor_size - step->node->settings->least}};
}

bool transfer_has_donor(const Table *table, uint32_t stage)
{
    return table_get_size(table, stage + 1) > 1;
}

static void transfer(Step *step)
{
    if (!transfer_has_donor(step->table, step->node->refill.stage)) {
        return;
    }
    const CutBody body = plan_cut(step);
    step_task(step, &(Letter){donor_rep(step->table, (uint32_t)body.stage), DST_TRANSFER,
                              WITH_BODY(body)});
}

/* The small group reads the donor's rows first, while they are still whole. */
void dst_start_transfer(Step *step)
{
    const CutBody body = plan_cut(step);
    port_count(step->port, TALLY_TRANSFERS, 1);
    step_task(step, &(Letter){step->table->self, DST_ADD_BRO_ARRAY, WITH_BODY(body)});
    step_then(step, transfer);
}

void dst_on_add_bro_array(Step *step, const Message *message)
{
    const CutBody *body = MESSAGE_BODY(message, CutBody);
    const uint32_t stage = (uint32_t)body->stage;
    step_forward(step, message);
    enrol_from(step, donor_rep(step->table, stage), stage, body->given,
               opposite((Side)body->given.end), false);
}

void dst_on_transfer(Step *step, const Message *message)
{
    Letter cut = message_readdress(message, step->table->self);
    cut.type = DST_CUT_NODE;
    step_task(step, &cut);
}

/* A node that moves can no longer stand for the donor, so its predecessors get one that stays. */
static void hand_preds_to_donor(Step *step, uint32_t upper, const IdList *kept, IdList *gains)
{
    const IdList *preds = table_preds(step->table, upper);
    while (preds->count > 0) {
        const NodeId pred = preds->items[0];
        const ReplaceBody body = {.stage = upper,
                                  .new_rep = reps_choose(step, pred, kept->items, kept->count)};
        step_task(step, &(Letter){pred, DST_UPDATE_UPPER_STAGE, WITH_BODY(body)});
        preds_list_gain(gains, body.new_rep, upper, pred);
        table_del_pred(step->table, upper, pred);
    }
}

static void move_to_small_group(Step *step, uint32_t stage, Side side, const IdList *kept)
{
    const NodeId self = step->table->self;
    const NodeId new_rep = reps_choose(step, self, kept->items, kept->count);
    NodeId source = 0;
    const bool has_neighbour = table_shift_bro(step->table, stage + 1, new_rep, side, &source);
    assert(has_neighbour);
    enrol_from(step, source, stage, (RowEnd){side, step->node->settings->least - 1}, side, true);

    IdList gains = {0};
    preds_list_gain(&gains, new_rep, stage + 1, self);
    hand_preds_to_donor(step, stage + 1, kept, &gains);
    preds_announce(step, &gains);
}

static void cut_node(Step *step, uint32_t stage, RowEnd given)
{
    const IdList *row = table_row(step->table, stage);
    const uint32_t cut =
        (uint32_t)(given.end == SIDE_LEFT ? given.count : row->count - given.count);
    const Side own_side = table_position(step->table, stage) < cut ? SIDE_LEFT : SIDE_RIGHT;
    const uint32_t first = own_side == SIDE_LEFT ? cut : 0;
    IdList other_side = {0};
    ids_assign(&other_side, row->items + first, own_side == SIDE_LEFT ? row->count - cut : cut);
    table_del_member(step->table, stage, first, other_side.count);
    preds_withdraw(step, stage, other_side.items, other_side.count);
    if (own_side == given.end) {
        move_to_small_group(step, stage, own_side, &other_side);
    }
    ids_clear(&other_side);
}

void dst_on_cut_node(Step *step, const Message *message)
{
    const CutBody *body = MESSAGE_BODY(message, CutBody);
    step_forward(step, message);
    cut_node(step, (uint32_t)body->stage, body->given);
}

static void update_upper_stage(Table *table, NodeId moved, const ReplaceBody *body)
{
    table_replace_bro(table, (uint32_t)body->stage, moved, body->new_rep);
}

void dst_on_update_upper_stage(Step *step, const Message *message)
{
    update_upper_stage(step->table, message_sender(message), MESSAGE_BODY(message, ReplaceBody));
}
