/* After a departure, a group with too few children merges into a sibling that has room. */
#include "dst/membership/membership.h"

static void merge_request(Step *step);
static void merge_or_transfer(Step *step);

static void refill_next_stage(Step *step)
{
    step->node->refill.stage++;
    merge_request(step);
}

/* The two groups hear `merge`, and their siblings `clean_upper_stage`: one copy for each node. */
static void broadcast_merge(Step *step, uint32_t host_position, uint32_t host_size)
{
    const uint32_t stage = step->node->refill.stage;
    const IdList *siblings = table_row(step->table, stage + 1);
    const uint32_t own = table_position(step->table, stage + 1);
    const MergeBody body = {{{.rows = stage + 1}, stage, own}, host_position, host_size};
    for (uint32_t i = 0; i < siblings->count; i++) {
        if (i == own || i == host_position) {
            step_task(step, &(Letter){siblings->items[i], DST_MERGE, WITH_BODY(body)});
        } else {
            step_task(step,
                      &(Letter){siblings->items[i], DST_CLEAN_UPPER_STAGE, WITH_BODY(body.clean)});
        }
    }
    port_count(step->port, TALLY_MERGES, 1);
    step_then(step, refill_next_stage);
}

static void weigh_sibling(Step *step)
{
    Refill *refill = &step->node->refill;
    const uint32_t size = (uint32_t)step->reply_value;
    if (!transfer_has_donor(step->table, refill->stage)) {
        return;
    }
    if (size + table_get_size(step->table, refill->stage) <= step->node->settings->most) {
        broadcast_merge(step, refill->asked, size);
        return;
    }
    if (refill->asked == transfer_donor_position(step->table, refill->stage)) {
        refill->donor_size = size;
    }
    refill->asked++;
    merge_or_transfer(step);
}

/* Asks the siblings, in order, until one has room. */
static void merge_or_transfer(Step *step)
{
    Refill *refill = &step->node->refill;
    const IdList *siblings = table_row(step->table, refill->stage + 1);
    const uint32_t own = table_position(step->table, refill->stage + 1);
    while (refill->asked < siblings->count &&
           !dst_may_merge(step->node->settings, own, refill->asked)) {
        refill->asked++;
    }
    if (refill->asked >= siblings->count) {
        dst_start_transfer(step);
        return;
    }
    const StageBody body = {.stage = refill->stage};
    step_task(step, &(Letter){siblings->items[refill->asked], DST_GET_SIZE, WITH_BODY(body)});
    step_then(step, weigh_sibling);
}

static void merge_request(Step *step)
{
    Refill *refill = &step->node->refill;
    if (transfer_has_donor(step->table, refill->stage) &&
        table_get_size(step->table, refill->stage) < step->node->settings->least) {
        refill->asked = 0;
        merge_or_transfer(step);
    }
}

void dst_on_merge_request(Step *step, G_GNUC_UNUSED const Message *message)
{
    step->node->refill = (Refill){0};
    merge_request(step);
}

void dst_on_get_size(Step *step, const Message *message)
{
    step->reply_value =
        table_get_size(step->table, (uint32_t)MESSAGE_BODY(message, StageBody)->stage);
}

/* Drops the small group's slot. Its members move to the host's, given here, as they belong there.
 */
static void clean_upper_stage(Table *table, const CleanBody *body, uint32_t own_position)
{
    const uint32_t upper = (uint32_t)body->stage + 1;
    IdList row = {0};
    ids_assign(&row, table_row(table, upper)->items, table_get_size(table, upper));
    row.items[own_position] = table->self;
    ids_erase(&row, (uint32_t)body->small_position, 1);
    table_set_row(table, upper, row.items, row.count);
    if (row.count == 1 && upper + 1 == table->height) {
        table_del_root(table);
    }
    ids_clear(&row);
}

void dst_on_clean_upper_stage(Step *step, const Message *message)
{
    const CleanBody *body = MESSAGE_BODY(message, CleanBody);
    const uint32_t upper = (uint32_t)body->stage + 1;
    step_forward(step, message);
    preds_withdraw(step, upper, &table_row(step->table, upper)->items[body->small_position], 1);
    clean_upper_stage(step->table, body, table_position(step->table, upper));
}

/* The other group's children go on the side where that group stood. */
static void merge(Step *step, const MergeBody *body)
{
    const uint32_t stage = (uint32_t)body->clean.stage;
    const uint32_t own = table_position(step->table, stage + 1);
    const bool is_orphan = own == body->clean.small_position;
    const uint64_t other = is_orphan ? body->host_position : body->clean.small_position;
    const Side side = other < own ? SIDE_LEFT : SIDE_RIGHT;
    const RowEnd wanted = {side, is_orphan ? body->host_size : step->node->settings->least - 1};
    enrol_from(step, table_row(step->table, stage + 1)->items[other], stage, wanted, side, true);
}

void dst_on_merge(Step *step, const Message *message)
{
    const MergeBody *body = MESSAGE_BODY(message, MergeBody);
    step_forward(step, message);
    merge(step, body);
    clean_upper_stage(step->table, &body->clean, (uint32_t)body->host_position);
}
