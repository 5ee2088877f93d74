/* A join, as the thesis prints it and as its author's later simulator has it. */
#include "dst/thesis/thesis.h"

static bool is_later(const Task *task)
{
    return task->me->settings->edition == EDITION_LATER;
}

/* The leader's table, as a list: each row after its size. */
static void pack_table(const Table *table, IdList *list)
{
    ids_clear(list);
    for (uint32_t stage = 0; stage < table->height; stage++) {
        ids_append(list, table_get_size(table, stage));
        ids_extend(list, table_row(table, stage));
    }
}

/* Above stage 0, the newcomer stands where its leader did. */
static void take_table(Table *table, const IdList *list, NodeId leader)
{
    for (uint32_t at = 0; at < list->count; at += 1 + (uint32_t)list->items[at]) {
        table_add_stage(table);
        table_set_row(table, table->height - 1, &list->items[at + 1], (uint32_t)list->items[at]);
        if (table->height > 1) {
            table_replace_bro(table, table->height - 1, leader, table->self);
        }
    }
}

/* Runs on the newcomer. The node of its call is the contact. */
bool thesis_join(Task *task)
{
    BEGIN;
    SEND_SYNC(LETTER(ARGUMENTS(NodeCall).node, CALL_JOIN_REQUEST, NodeCall, .node = SELF));
    take_table(task->table, &task->list, task->value);
    port_take_effect(task->port);
    for (uint32_t stage = 1; is_later(task) && stage < task->table->height; stage++) {
        for (uint32_t i = 0; i < ROW(stage)->count; i++) {
            send_async(task, PLAIN(ROW(stage)->items[i], CALL_ADD_PRED, stage));
        }
    }
    AWAIT;
    for (task->stage = 1; task->stage < task->table->height; task->stage++) {
        for (task->i = 0; task->i < ROW(task->stage)->count; task->i++) {
            task->node = ROW(task->stage)->items[task->i];
            if (task->node == SELF) {
                continue;
            }
            SEND_SYNC(PLAIN(task->node, CALL_GET_REP, task->stage));
            REQUIRE(task->i < ROW(task->stage)->count);
            table_set_bro(task->table, task->stage, task->i, task->value);
            if (is_later(task) && task->value != task->node) {
                send_async(task, PLAIN(task->node, CALL_DEL_PRED, task->stage));
            }
            if (!is_later(task) || task->value != task->node) {
                send_async(task, PLAIN(task->value, CALL_ADD_PRED, task->stage));
            }
            AWAIT;
        }
    }
    port_finish(task->port, OUTCOME_OK, NULL);
    END;
}

/* A wave of a join is first passed to the first entry of the row, which is first in its own. */
static Letter wave(const Task *task, ThesisType type, uint32_t stage, WaveCall *body)
{
    *body = (WaveCall){.call.stage = stage, .rows = stage + 1};
    return (Letter){ROW(stage)->items[0], type, WITH_BODY(*body)};
}
#define WAVE(type, stage) wave(task, (type), (stage), &(WaveCall){0})

static void announce_newcomer(const Task *task)
{
    for (uint32_t stage = 1; stage < task->table->height; stage++) {
        for (uint32_t i = 0; i < ROW(stage)->count; i++) {
            port_send(task->port, &(Letter){.to = ROW(stage)->items[i], .type = SET_STATE});
        }
    }
}

/* The contact passes it on to the leader. The reply is the leader and its table. */
bool thesis_join_request(Task *task)
{
    const NodeId newcomer = ARGUMENTS(NodeCall).node;
    BEGIN;
    if (message_sender(task->call) == newcomer && ROW(0)->items[0] != SELF) {
        SEND_SYNC(LETTER(ROW(0)->items[0], CALL_JOIN_REQUEST, NodeCall, .node = newcomer));
        return true;
    }
    while (task->position < task->table->height && ROW(task->position)->count == BOUND_B) {
        task->position++;
    }
    if (task->position > 0) {
        SEND_SYNC(WAVE(CALL_LOCK, MIN(task->position, task->table->height - 1)));
        for (task->i = task->position; task->i-- > 0;) {
            REQUIRE(task->i < task->table->height);
            SEND_SYNC(PLAIN(ROW(task->i)->items[0], CALL_SPLIT_REQUEST, task->i));
        }
        REQUIRE(task->position < task->table->height);
        SEND_SYNC(WAVE(CALL_UNLOCK, task->position));
    }
    for (uint32_t i = 0; i < ROW(0)->count; i++) {
        send_async(task, LETTER(ROW(0)->items[i], CALL_NEW_BROTHER, NodeCall, .node = newcomer));
    }
    AWAIT;
    if (is_later(task)) {
        announce_newcomer(task);
    }
    task->value = SELF;
    pack_table(task->table, &task->list);
    END;
}

/* Also `unlock`. Operations take turns, so no lock is ever refused. */
bool thesis_lock(Task *task)
{
    task->me->is_locked = message_type(task->call) == CALL_LOCK;
    return true;
}

bool thesis_split_request(Task *task)
{
    BEGIN;
    port_count(task->port, TALLY_SPLITS, 1);
    if (task->stage + 1 == task->table->height) {
        SEND_SYNC(WAVE(CALL_ADD_STAGE, task->stage));
    }
    REQUIRE(task->stage < task->table->height);
    SEND_SYNC(WAVE(CALL_SPLIT, task->stage));
    END;
}

bool thesis_add_stage(Task *task)
{
    REQUIRE(task->stage + 1 == task->table->height);
    table_add_stage(task->table);
    return true;
}

/* Entries at even positions stay, and the others form the parent's last child. */
bool thesis_split(Task *task)
{
    const uint32_t stage = task->stage;
    REQUIRE(stage + 1 < task->table->height);
    BEGIN;
    REQUIRE(ROW(stage)->count > 1);
    task->position = table_position(task->table, stage);
    const bool looks_back = task->position % 2 == 1 || task->position + 1 == ROW(stage)->count;
    task->node = ROW(stage)->items[looks_back ? task->position - 1 : task->position + 1];
    for (uint32_t i = ROW(stage)->count; i-- > 0;) {
        if (i % 2 != task->position % 2) {
            send_async(task, PLAIN(ROW(stage)->items[i], CALL_DEL_PRED, stage));
            table_del_member(task->table, stage, i, 1);
        }
    }
    AWAIT;
    /* The node is one of its own predecessors. */
    ids_append(&task->ids, SELF);
    ids_extend(&task->ids, table_preds(task->table, stage + 1));
    const bool stays = task->position % 2 == 0;
    for (uint32_t i = 0; i < task->ids.count; i++) {
        send_async(
            task, LETTER(task->ids.items[i], CALL_CONNECT_SPLIT_GROUPS, ConnectCall,
                         .call.stage = stage + 1, .old_pos = table_position(task->table, stage + 1),
                         .old_rep = stays ? SELF : task->node, .new_pos = ROW(stage + 1)->count,
                         .new_rep = stays ? task->node : SELF));
    }
    AWAIT;
    END;
}

bool thesis_connect_split_groups(Task *task)
{
    const ConnectCall halves = ARGUMENTS(ConnectCall);
    const uint32_t stage = task->stage;
    BEGIN;
    if (ROW(stage)->count != halves.new_pos) {
        return true; /* It has heard this already. */
    }
    const NodeId former = ROW(stage)->items[halves.old_pos];
    REQUIRE(former != SELF || halves.old_rep == SELF || halves.new_rep == SELF);
    table_insert_bro(task->table, stage, (uint32_t)halves.new_pos, halves.new_rep);
    if (former != halves.old_rep) {
        table_set_bro(task->table, stage, (uint32_t)halves.old_pos, halves.old_rep);
        /* First, since the former representative may be that of the new half. */
        SEND_SYNC(PLAIN(former, CALL_DEL_PRED, stage));
        SEND_SYNC(PLAIN(halves.old_rep, CALL_ADD_PRED, stage));
    }
    SEND_SYNC(PLAIN(halves.new_rep, CALL_ADD_PRED, stage));
    END;
}

bool thesis_new_brother(Task *task)
{
    REQUIRE(!ids_contain(ROW(0), ARGUMENTS(NodeCall).node));
    table_insert_bro(task->table, 0, ROW(0)->count, ARGUMENTS(NodeCall).node);
    return true;
}

/* Names the stage-0 brother with the fewest predecessors: itself on a tie, then by row order. */
bool thesis_get_rep(Task *task)
{
    BEGIN;
    task->node = SELF;
    task->number = table_preds(task->table, task->stage)->count;
    for (task->i = 0; task->i < ROW(0)->count; task->i++) {
        if (ROW(0)->items[task->i] != SELF) {
            SEND_SYNC(PLAIN(ROW(0)->items[task->i], CALL_NB_PRED, task->stage));
            if (task->value < task->number && task->i < ROW(0)->count) {
                task->number = task->value;
                task->node = ROW(0)->items[task->i];
            }
        }
    }
    task->value = task->node;
    END;
}

bool thesis_nb_pred(Task *task)
{
    task->value = table_preds(task->table, task->stage)->count;
    return true;
}

/* The thesis sends these two at stage 0 too, where a table's predecessors follow from its row. */
bool thesis_add_pred(Task *task)
{
    if (task->stage > 0) {
        table_add_pred(task->table, task->stage, message_sender(task->call));
    }
    return true;
}

bool thesis_del_pred(Task *task)
{
    if (task->stage > 0) {
        table_del_pred(task->table, task->stage, message_sender(task->call));
    }
    return true;
}
