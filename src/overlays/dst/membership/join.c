/* A join: the leader splits the full groups above it, then hands the newcomer its table. */
#include "dst/membership/membership.h"

#include "dst/locking/locking.h"
#include "ringtree/extended/random.h"

#include <inttypes.h>

static void end_join(Step *step, const char *result)
{
    step->node->is_newcomer = false;
    port_finish(step->port, OUTCOME_OK, result);
    if (step->node->lock.is_held) {
        lock_release_alone(step);
    }
}

void dst_join_found_tree(Step *step)
{
    table_add_stage(step->table);
    end_join(step, NULL);
}

static void enter(Step *step, bool has_contact, NodeId contact)
{
    if (has_contact) {
        transaction_submit(step, DST_JOIN_REQUEST, contact);
    } else {
        dst_join_found_tree(step);
    }
}

void dst_join_start(Step *step, bool has_contact, NodeId contact)
{
    table_reset(step->table, 0);
    lock_for_newcomer(step);
    step->node->is_newcomer = true;
    step->node->turn = random_below(port_random(step->port), INT32_MAX);
    transaction_begin(step);
    enter(step, has_contact, contact);
}

bool dst_join_awaits_welcome(const DstNode *node)
{
    return node->is_newcomer && node->table.height == 0 && !dst_has_left(node);
}

void dst_join_drop_welcome(const Step *step)
{
    assert(step->node->is_newcomer);
    step_cancel_waits(step);
    table_reset(step->table, 0);
}

void dst_join_retry(Step *step, bool needs_another_contact)
{
    if (dst_join_awaits_welcome(step->node)) {
        port_charge(step->port, step->node->operation);
        NodeId contact = 0;
        const bool has_contact = port_find_contact(step->port, needs_another_contact, &contact);
        enter(step, has_contact, contact);
    }
}

static uint32_t count_full_groups(const DstNode *node)
{
    uint32_t full = 0;
    while (full < node->table.height &&
           table_get_size(&node->table, full) == node->settings->most) {
        full++;
    }
    return full;
}

uint32_t dst_join_scope(const DstNode *node)
{
    return MIN(count_full_groups(node), node->table.height - 1);
}

static uint32_t place_of_newcomer(const Step *step, const IdList *brothers, NodeId leader,
                                  NodeId newcomer)
{
    if (!step->node->settings->follows_sites) {
        return brothers->count;
    }
    const bool goes_right = near_side(step->port, leader, newcomer) == SIDE_RIGHT;
    return MIN(ids_position(brothers, leader) + goes_right, brothers->count);
}

static void new_brother(const Step *step, NodeId leader, NodeId newcomer)
{
    const IdList *brothers = table_row(step->table, 0);
    if (!ids_contain(brothers, newcomer)) {
        table_insert_bro(step->table, 0, place_of_newcomer(step, brothers, leader, newcomer),
                         newcomer);
    }
}

/* For the leader's brothers, the news of the newcomer is the release. */
static void introduce_newcomer(Step *step)
{
    if (step->node->leader.has_lost_subject) {
        transaction_close(step);
        return;
    }
    const NodeId newcomer = transaction_request(step->node)->subject;
    const NewBrotherBody body = {newcomer};
    const IdList *brothers = table_preds(step->table, 0);
    for (uint32_t i = 0; i < brothers->count; i++) {
        ids_remove(&step->node->lock.edges, brothers->items[i]);
        step_send(step, &(Letter){brothers->items[i], DST_NEW_BROTHER, WITH_BODY(body)});
    }
    new_brother(step, step->table->self, newcomer);
    transaction_close(step);
}

void dst_on_new_brother(Step *step, const Message *message)
{
    new_brother(step, message_sender(message), MESSAGE_BODY(message, NewBrotherBody)->newcomer);
    lock_release(step);
}

static void send_welcome(Step *step)
{
    const Table *table = step->table;
    IdList rows = {0};
    for (uint32_t stage = 0; stage < table->height; stage++) {
        const IdList *row = table_row(table, stage);
        ids_append(&rows, row->count);
        ids_insert(&rows, rows.count, row->items, row->count);
    }
    const TableBody body = {.height = table->height};
    step_task(step, &(Letter){transaction_request(step->node)->subject, DST_WELCOME,
                              WITH_BODY(body), WITH_LIST(rows)});
    ids_clear(&rows);
}

static void split_or_welcome(Step *step)
{
    Leader *leader = &step->node->leader;
    if (leader->splits_left == 0) {
        send_welcome(step);
        step_then(step, introduce_newcomer);
        return;
    }
    dst_broadcast_split(step, --leader->splits_left);
    step_then(step, split_or_welcome);
}

void dst_join_admit(Step *step)
{
    port_take_effect(step->port);
    step->node->lock.is_committed = true;
    step->node->leader.splits_left = count_full_groups(step->node);
    split_or_welcome(step);
}

/* A row is missing only if a fault has made an answer count twice. The join is then tried again. */
static void end_enrolment(Step *step)
{
    const Table *table = step->table;
    if (table_uses(table, table->self) + 1 != UINT64_C(1) << table->height) {
        return;
    }
    /* The contact does not say where it went, so the result does. */
    g_autofree char *place = NULL;
    if (step->node->settings->follows_sites) {
        const NodeId leader = step->node->welcomer;
        const bool is_left = near_side(step->port, leader, table->self) == SIDE_LEFT;
        place = g_strdup_printf("%s %" PRIu64, is_left ? "before" : "after", leader);
    } else if (step->node->settings->seeks_room) {
        place = g_strdup_printf("with %" PRIu64, step->node->welcomer);
    }
    end_join(step, place);
}

void dst_on_welcome(Step *step, const Message *message)
{
    Table *table = step->table;
    /* The request may have been that of an earlier incarnation. */
    port_charge(step->port, step->node->operation);
    transaction_await(step);
    step->node->welcomer = message_sender(message);
    table_reset(table, (uint32_t)MESSAGE_BODY(message, TableBody)->height);
    const uint64_t *words = message_list(message);
    IdList row = {0};
    for (uint32_t stage = 0; stage < table->height; stage++, words += 1 + words[0]) {
        ids_assign(&row, words + 1, (uint32_t)words[0]);
        if (stage == 0) {
            ids_insert(&row, place_of_newcomer(step, &row, message_sender(message), table->self),
                       &table->self, 1);
        } else {
            row.items[ids_position(&row, message_sender(message))] = table->self;
        }
        enrol_with(step, stage, row.items, row.count, SIDE_RIGHT);
    }
    ids_clear(&row);
    step_then(step, end_enrolment);
}
