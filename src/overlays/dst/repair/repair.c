/* The periodic round of --repair. docs/repair.md explains the rules. */
#include "dst/repair/repair.h"

#include "dst/locking/locking.h"
#include "dst/membership/membership.h"

enum {
    ROUND_TIMER = 0,
    RETRIES_BEFORE_FOUNDING = 2,
};

void repair_begin(DstNode *node, Port *port)
{
    const double period = node->settings->repair_seconds;
    if (period > 0) {
        node->repair = g_new(Repair, 1);
        *node->repair = (Repair){.delivery = &DST_DELIVERY, .free_survey = survey_free};
        port_set_maintenance_timer(port, period * random_real(port_random(port)), ROUND_TIMER);
    }
}

static void retry_join(Step *step)
{
    DstNode *node = step->node;
    dst_join_drop_welcome(step);
    /* Newcomers whose leaders died may be all that is left, each waiting for another. */
    if (node->repair->retries > RETRIES_BEFORE_FOUNDING && node->leader.queue.length > 0) {
        dst_join_found_tree(step);
    } else {
        dst_join_retry(step, node->repair->needs_another_contact);
        node->repair->needs_another_contact = false;
    }
}

static void retry_own_request(Step *step)
{
    DstNode *node = step->node;
    if ((!node->is_newcomer && !node->is_leaving) || dst_has_left(node) ||
        port_now(step->port) < node->repair->retry_seconds) {
        return;
    }
    port_charge(step->port, node->operation);
    port_report_timeout(step->port);
    node->repair->retries++;
    if (node->is_leaving) {
        dst_leave_request(step);
    } else {
        retry_join(step);
    }
}

static void watch_lock(Step *step)
{
    DstNode *node = step->node;
    port_charge(step->port, REPAIR);
    if (node->lock.is_survey) {
        hold_check(step);
    } else if (port_now(step->port) < node->repair->lease_end_seconds) {
        return;
    } else if (!node->lock.is_held) {
        lock_drop_shares(step);
    } else if (dst_has_left(node)) {
        lock_release_alone(step);
    } else {
        survey_start(step, hold_scope_of_transaction(&node->lock), step->table->self);
    }
}

static bool is_sound_row(const DstNode *node, uint32_t stage)
{
    const Table *table = &node->table;
    const IdList *row = table_row(table, stage);
    const uint32_t least_of_root = stage == 0 ? 1 : 2;
    const uint32_t after_own = table_position(table, stage) + 1;
    const IdList rest = {row->items + after_own, .count = row->count - after_own};
    return row->count >= (stage + 1 == table->height ? least_of_root : node->settings->least) &&
           row->count <= node->settings->most && !ids_contain(&rest, table->self);
}

static void inspect(Step *step)
{
    step->node->repair->interruptions = 0;
    for (uint32_t stage = step->table->height; stage-- > 0;) {
        if (!is_sound_row(step->node, stage)) {
            port_charge(step->port, REPAIR);
            survey_start(step, stage, step->table->self);
            return;
        }
    }
    port_charge(step->port, MAINTENANCE);
    probe_neighbours(step);
}

void repair_round(DstNode *node, Port *port)
{
    if (dst_has_left(node) && lock_is_free(&node->lock)) {
        return;
    }
    Step step = step_of(node, port);
    port_set_maintenance_timer(port, node->settings->repair_seconds, ROUND_TIMER);
    node->repair->passes = 0;
    /* A rest lasts until the round after one with probes, so that their answers count. */
    if (node->lock.is_resting && node->repair->interruptions == 0) {
        lock_end_rest(&step);
    }
    if (!lock_is_free(&node->lock)) {
        watch_lock(&step);
    } else {
        inspect(&step);
    }
    retry_own_request(&step);
    /* The node that was to wake it may have died. */
    if (node->leader.is_parked) {
        port_charge(port, MAINTENANCE);
        transaction_ask_to_be_woken(&step);
    }
}
