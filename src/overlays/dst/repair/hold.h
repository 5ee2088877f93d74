/* A node's side of a survey: it answers, and stays held until `install` or `release`. */
#pragma once

#include "dst/locking/step.h"

/* A survey's scope when it takes every node that it can reach, of whichever tree. */
#define WHOLE_TREE UINT32_MAX

typedef enum {
    HOLD_GRANTED,
    HOLD_OUTSIDE, /* It is not in the surveyed group. */
    HOLD_LATER,   /* A survey of lower rank has it; ask again. */
    HOLD_REFUSED,
} HoldAnswer;

/* The scope of a survey that takes in the whole of the transaction that holds this node. */
uint32_t hold_scope_of_transaction(const Lock *lock);

void dst_on_survey(Step *step, const Message *message);
void dst_on_install(Step *step, const Message *message);
/* Writes a table as the list of `install`. */
void hold_pack_table(const Table *table, IdList *list);

/* Asks the surveyor whether it is still at work, and frees the node if it is not. */
void hold_check(const Step *step);
