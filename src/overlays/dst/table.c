#include "dst/table.h"

#include <assert.h>
#include <glib.h>

static const IdList NOBODY = {0};

static Stage *stage_of(const Table *table, uint32_t stage)
{
    assert(stage < table->height);
    return &table->stages[stage];
}

static void move_list(IdList *to, NodeId *room, IdList *from)
{
    *to = ids_in_place(room, USUAL_ROW_LENGTH);
    ids_extend(to, from);
    ids_clear(from);
}

static void move_stage(Stage *to, Stage *from)
{
    move_list(&to->brothers, to->room[0], &from->brothers);
    move_list(&to->preds, to->room[1], &from->preds);
}

void table_resize(Table *table, uint32_t height)
{
    for (; table->height > height; table->height--) {
        ids_clear(&table->stages[table->height - 1].brothers);
        ids_clear(&table->stages[table->height - 1].preds);
    }
    if (height > table->room || table->room == 0) {
        Stage *stages = g_new(Stage, height);
        for (uint32_t stage = 0; stage < table->height; stage++) {
            move_stage(&stages[stage], &table->stages[stage]);
        }
        g_free(table->room == 0 ? table->stages : NULL);
        table->stages = stages;
        table->room = 0;
    }
    for (; table->height < height; table->height++) {
        move_stage(&table->stages[table->height], &(Stage){0});
    }
}

/* Stage-0 brothers all represent themselves to each other, so no message need say so. */
static void note_row_change(Table *table, uint32_t stage)
{
    if (stage == 0) {
        Stage *bottom = stage_of(table, 0);
        ids_assign(&bottom->preds, bottom->brothers.items, bottom->brothers.count);
        ids_remove(&bottom->preds, table->self);
    }
}

void table_reset(Table *table, uint32_t height)
{
    table_resize(table, 0);
    table_resize(table, height);
}

const IdList *table_row(const Table *table, uint32_t stage)
{
    return stage < table->height ? &table->stages[stage].brothers : &NOBODY;
}

const IdList *table_preds(const Table *table, uint32_t stage)
{
    return stage < table->height ? &table->stages[stage].preds : &NOBODY;
}

uint32_t table_position(const Table *table, uint32_t stage)
{
    const uint32_t position = ids_position(table_row(table, stage), table->self);
    assert(position < table_get_size(table, stage));
    return position;
}

void table_set_row(Table *table, uint32_t stage, const NodeId *ids, uint32_t count)
{
    ids_assign(&stage_of(table, stage)->brothers, ids, count);
    note_row_change(table, stage);
}

void table_set_preds(Table *table, uint32_t stage, const NodeId *ids, uint32_t count)
{
    ids_assign(&stage_of(table, stage)->preds, ids, count);
}

uint32_t table_get_size(const Table *table, uint32_t stage)
{
    return table_row(table, stage)->count;
}

static uint64_t stages_with(const Table *table, const IdList *(*list_of)(const Table *, uint32_t),
                            NodeId peer)
{
    uint64_t stages = 0;
    for (uint32_t stage = 0; stage < table->height; stage++) {
        stages |= (uint64_t)ids_contain(list_of(table, stage), peer) << stage;
    }
    return stages;
}

uint64_t table_uses(const Table *table, NodeId peer)
{
    return stages_with(table, table_row, peer);
}

uint64_t table_lists(const Table *table, NodeId peer)
{
    return stages_with(table, table_preds, peer);
}

void table_add_stage(Table *table)
{
    table_resize(table, table->height + 1);
    table_set_row(table, table->height - 1, &table->self, 1);
}

void table_del_root(Table *table)
{
    assert(table->height > 1 && table_get_size(table, table->height - 1) == 1);
    table_resize(table, table->height - 1);
}

void table_add_pred(Table *table, uint32_t stage, NodeId pred)
{
    assert(stage > 0);
    if (stage < table->height && pred != table->self &&
        !ids_contain(table_preds(table, stage), pred)) {
        ids_append(&stage_of(table, stage)->preds, pred);
    }
}

void table_del_pred(Table *table, uint32_t stage, NodeId pred)
{
    assert(stage > 0);
    if (stage < table->height) {
        ids_remove(&stage_of(table, stage)->preds, pred);
    }
}

void table_add_bro_array(Table *table, uint32_t stage, const NodeId *ids, uint32_t count, Side side)
{
    IdList *row = &stage_of(table, stage)->brothers;
    ids_insert(row, side == SIDE_LEFT ? 0 : row->count, ids, count);
    note_row_change(table, stage);
}

void table_insert_bro(Table *table, uint32_t stage, uint32_t position, NodeId brother)
{
    ids_insert(&stage_of(table, stage)->brothers, position, &brother, 1);
    note_row_change(table, stage);
}

void table_del_bro(Table *table, uint32_t stage, NodeId brother)
{
    table_del_member(table, stage, ids_position(table_row(table, stage), brother), 1);
}

void table_del_member(Table *table, uint32_t stage, uint32_t first, uint32_t count)
{
    IdList *row = &stage_of(table, stage)->brothers;
    ids_erase(row, first, count);
    assert(ids_contain(row, table->self));
    note_row_change(table, stage);
}

void table_set_bro(Table *table, uint32_t stage, uint32_t position, NodeId rep)
{
    IdList *row = &stage_of(table, stage)->brothers;
    assert(position < row->count);
    row->items[position] = rep;
    note_row_change(table, stage);
}

bool table_replace_bro(Table *table, uint32_t stage, NodeId old_rep, NodeId new_rep)
{
    const IdList *row = &stage_of(table, stage)->brothers;
    const uint32_t position = ids_position(row, old_rep);
    if (old_rep == table->self || position == row->count) {
        return false;
    }
    table_set_bro(table, stage, position, new_rep);
    return true;
}

bool table_shift_bro(Table *table, uint32_t stage, NodeId new_rep, Side side, NodeId *lost)
{
    IdList *row = &stage_of(table, stage)->brothers;
    const uint32_t position = table_position(table, stage);
    if (position == (side == SIDE_LEFT ? 0 : row->count - 1)) {
        return false;
    }
    const uint32_t target = side == SIDE_LEFT ? position - 1 : position + 1;
    *lost = row->items[target];
    row->items[target] = table->self;
    row->items[position] = new_rep;
    return true;
}
