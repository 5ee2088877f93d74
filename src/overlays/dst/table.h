/* A node's routing table, and the local edits of the thesis. Nothing here sends a message. */
#pragma once

#include "ringtree/extended/ids.h"

enum {
    USUAL_ROW_LENGTH = 4,
    USUAL_MOST_STAGES = 14, /* A million nodes, with the default bounds. */
};

typedef struct {
    IdList brothers;
    IdList preds; /* Without the node itself. At stage 0 they follow from the brothers. */
    NodeId room[2][USUAL_ROW_LENGTH]; /* For those two, to spare a wait for memory. */
} Stage;

typedef struct {
    NodeId self;
    uint32_t height;
    uint32_t room; /* So many stages lie in the owner's storage; 0 if they are on the heap. */
    Stage *stages;
} Table;

typedef enum {
    SIDE_LEFT,
    SIDE_RIGHT,
} Side;

/* Adds empty stages at the top, or takes some away. */
void table_resize(Table *table, uint32_t height);
/* Gives the table so many empty stages. */
void table_reset(Table *table, uint32_t height);

/* Both are empty above the root. */
const IdList *table_row(const Table *table, uint32_t stage);
const IdList *table_preds(const Table *table, uint32_t stage);
/* Of the node's own child in that stage's group. */
uint32_t table_position(const Table *table, uint32_t stage);
void table_set_row(Table *table, uint32_t stage, const NodeId *ids, uint32_t count);
void table_set_bro(Table *table, uint32_t stage, uint32_t position, NodeId rep);
void table_set_preds(Table *table, uint32_t stage, const NodeId *ids, uint32_t count);

uint32_t table_get_size(const Table *table, uint32_t stage);
/* A bit for each stage whose row has the node, and for each whose predecessors have it. */
uint64_t table_uses(const Table *table, NodeId peer);
uint64_t table_lists(const Table *table, NodeId peer);

/* A new root whose only child is the old one, and the reverse. */
void table_add_stage(Table *table);
void table_del_root(Table *table);

/* After a fault, news may come late or twice, so these two ignore what makes no sense. */
void table_add_pred(Table *table, uint32_t stage, NodeId pred);
void table_del_pred(Table *table, uint32_t stage, NodeId pred);

void table_add_bro_array(Table *table, uint32_t stage, const NodeId *ids, uint32_t count,
                         Side side);
void table_insert_bro(Table *table, uint32_t stage, uint32_t position, NodeId brother);
void table_del_bro(Table *table, uint32_t stage, NodeId brother);
/* Removes `count` entries from `first` on. The node's own is never among them. */
void table_del_member(Table *table, uint32_t stage, uint32_t first, uint32_t count);
/* Refuses, returning false, to replace the node itself or one that is not in the row. */
bool table_replace_bro(Table *table, uint32_t stage, NodeId old_rep, NodeId new_rep);
/*
 * Moves the node's own entry one place to a side, over `*lost`, and puts `new_rep` where it was.
 * Refuses, returning false, when the row ends on that side.
 */
bool table_shift_bro(Table *table, uint32_t stage, NodeId new_rep, Side side, NodeId *lost);
