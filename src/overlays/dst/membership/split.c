/* A full group splits: children at even positions stay, the others form a new, last sibling. */
#include "dst/membership/membership.h"

#include "dst/locking/locking.h"
#include "dst/reps.h"

/* The list of a hand_over message is made of runs: a receiver, a count, and that many nodes. */
enum {
    RUN_RECEIVER,
    RUN_COUNT,
    RUN_HEADER_WORDS
};

/* The nodes of the scope that are outside the split group have no other change coming. */
static bool is_highest_split(const DstNode *node, uint32_t stage)
{
    return node->lock.holder.scope == stage + 1;
}

void dst_broadcast_split(Step *step, uint32_t stage)
{
    if (is_highest_split(step->node, stage)) {
        const IdList *around = table_row(step->table, stage + 1);
        for (uint32_t i = 0; i < around->count; i++) {
            ids_remove(&step->node->lock.edges, around->items[i]);
        }
    }
    port_count(step->port, TALLY_SPLITS, 1);
    const SplitBody body = {{.rows = stage + 1}, stage};
    step_task(step, &(Letter){step->table->self, DST_SPLIT, WITH_BODY(body)});
}

/*
 * The parent's row gains an entry: the last one, or with --groups near the next one. `rep` used to
 * stand for the whole of the split group.
 */
static void connect_split_groups(const Step *step, uint32_t stage, NodeId rep, bool has_moved,
                                 NodeId other_half)
{
    IdList row = IDS_ON_STACK;
    ids_extend(&row, table_row(step->table, stage));
    const uint32_t position = ids_position(&row, rep);
    assert(position < row.count);
    row.items[position] = has_moved ? other_half : rep;
    ids_insert(&row, step->node->settings->follows_sites ? position + 1 : row.count,
               has_moved ? &rep : &other_half, 1);
    table_set_row(step->table, stage, row.items, row.count);
    ids_clear(&row);
}

void dst_on_connect_split_groups(Step *step, const Message *message)
{
    const ConnectBody *body = MESSAGE_BODY(message, ConnectBody);
    connect_split_groups(step, (uint32_t)body->change.stage, message_sender(message),
                         body->has_moved != 0, body->change.new_rep);
    if (step->reply.ticket == NO_TICKET) {
        lock_release_alone(step);
    }
}

static void send_hand_over(Step *step, const TourBody *body, const uint64_t *runs, uint32_t words)
{
    if (words > 0) {
        step_task(step, &(Letter){runs[RUN_RECEIVER], DST_HAND_OVER, WITH_BODY(*body), .list = runs,
                                  .count = words});
    }
}

/* Each representative in the other half loses this node at `stage`, and gains some one stage up. */
static void hand_over(Step *step, uint32_t stage, const IdList *other_half, const Connections *made,
                      NodeId own_rep)
{
    IdList runs = IDS_ON_STACK;
    for (uint32_t i = 0; i < other_half->count; i++) {
        const NodeId rep = other_half->items[i];
        const uint32_t start = runs.count;
        ids_insert(&runs, start, (const uint64_t[RUN_HEADER_WORDS]){rep}, RUN_HEADER_WORDS);
        if (rep == own_rep) {
            ids_append(&runs, step->table->self);
        }
        for (uint32_t j = 0; j < made->preds.count; j++) {
            if (made->new_reps.items[j] == rep) {
                ids_append(&runs, made->preds.items[j]);
            }
        }
        runs.items[start + RUN_COUNT] = runs.count - start - RUN_HEADER_WORDS;
        if (stage == 0 && runs.items[start + RUN_COUNT] == 0) {
            runs.count = start;
        }
    }
    send_hand_over(step, &(TourBody){.stage = stage, .client = step->table->self}, runs.items,
                   runs.count);
    ids_clear(&runs);
}

void dst_on_hand_over(Step *step, const Message *message)
{
    const TourBody *body = MESSAGE_BODY(message, TourBody);
    const uint32_t stage = (uint32_t)body->stage;
    const uint64_t *run = message_list(message);
    const uint32_t words = RUN_HEADER_WORDS + (uint32_t)run[RUN_COUNT];
    if (stage > 0) {
        table_del_pred(step->table, stage, body->client);
    }
    /* Set aside until this node has split, or it would connect them a second time. */
    const bool has_split = table_get_size(step->table, stage) < step->node->settings->most;
    for (uint32_t i = RUN_HEADER_WORDS; i < words; i++) {
        if (has_split) {
            table_add_pred(step->table, stage + 1, run[i]);
        } else {
            ids_append(&step->node->inherited_preds, run[i]);
        }
    }
    send_hand_over(step, body, run + words, message_count(message) - words);
}

static bool moves(const DstSettings *settings, uint32_t position)
{
    return settings->follows_sites ? position >= (settings->most + 1) / 2 : position % 2 == 1;
}

/* Keeps this node's half of the row, and lists the other. */
static void split(const Step *step, uint32_t stage, bool has_moved, IdList *other_half)
{
    const IdList *row = table_row(step->table, stage);
    IdList own_half = IDS_ON_STACK;
    for (uint32_t i = 0; i < row->count; i++) {
        ids_append(moves(step->node->settings, i) == has_moved ? &own_half : other_half,
                   row->items[i]);
    }
    table_set_row(step->table, stage, own_half.items, own_half.count);
    ids_clear(&own_half);
}

static void plan_connections(const Step *step, Connections *made, const IdList *other_half)
{
    const IdList *preds = table_preds(step->table, made->stage);
    ids_assign(&made->preds, preds->items, preds->count);
    made->new_reps.count = 0;
    for (uint32_t i = 0; i < preds->count; i++) {
        ids_append(&made->new_reps,
                   reps_choose(step, preds->items[i], other_half->items, other_half->count));
    }
}

void dst_on_split(Step *step, const Message *message)
{
    DstNode *node = step->node;
    Table *table = step->table;
    const uint32_t stage = (uint32_t)MESSAGE_BODY(message, SplitBody)->stage;
    step_forward(step, message);
    if (stage + 1 == table->height) {
        table_add_stage(table);
    }
    const bool has_moved = moves(node->settings, table_position(table, stage));
    IdList other_half = IDS_ON_STACK;
    split(step, stage, has_moved, &other_half);
    const NodeId own_rep = reps_choose(step, table->self, other_half.items, other_half.count);
    connect_split_groups(step, stage + 1, table->self, has_moved, own_rep);

    Connections sent_at_once = {.preds = IDS_ON_STACK, .new_reps = IDS_ON_STACK};
    Connections *made = is_highest_split(node, stage) ? &node->connections : &sent_at_once;
    made->stage = stage + 1;
    made->has_moved = has_moved;
    plan_connections(step, made, &other_half);
    hand_over(step, stage, &other_half, made, own_rep);
    ids_clear(&other_half);
    if (made == &sent_at_once) {
        connections_send(step, made, false);
    }
    for (uint32_t i = 0; i < node->inherited_preds.count; i++) {
        table_add_pred(table, stage + 1, node->inherited_preds.items[i]);
    }
    ids_clear(&node->inherited_preds);
}
