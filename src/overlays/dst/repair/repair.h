/* What --repair adds. docs/repair.md explains the rules. */
#pragma once

#include "dst/locking/locking.h"
#include "dst/node.h"
#include "dst/path.h"

/* repair.c */

/* When the node starts. It does nothing without --repair. */
void repair_begin(DstNode *node, Port *port);
/* For the DST's one kind of timer. */
void repair_round(DstNode *node, Port *port);

/* probe.c */

/* Once a period, while the node is in the tree and its lock is free. */
void probe_neighbours(const Step *step);
void dst_on_probe(Step *step, const Message *message);

/* The peer has not answered. The repair is charged to its crash, if it has crashed. */
void probe_give_up_on(const Step *step, NodeId peer);

/* replace.c */

/* Asks members of the group one by one, and surveys it if none can help. It locks nothing. */
void replace_start(const Step *step, uint32_t stage, uint32_t position);
bool replace_is_under_way(const Inspection *inspection, uint32_t position);
void dst_on_find_rep(Step *step, const Message *message);

/* hold.c */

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

/* survey.c */

/* Also asks `witness`, which may be the node itself. It does nothing while a survey holds the node.
 */
void survey_start(const Step *step, uint32_t scope, NodeId witness);
void survey_free(Survey *survey);

void dst_on_survey_answer(Step *step, const Message *message);
void dst_on_survey_check(Step *step, const Message *message);

/* plan.c */

typedef struct {
    NodeId id;
    Path path;
    IdList entries; /* Those that still stand for a child are kept. */
} Survivor;

/*
 * Returns a Table for each survivor, with `stages` stages, or NULL when there are too few or too
 * many of them for that. For the whole tree `stages` is 0, and any height will do.
 */
GArray *repair_plan_make(const Step *step, const GPtrArray *survivors, uint32_t stages);

/* reunite.c */

/* Costs at most one message more than the tree has stages. The node's lock must be free. */
void reunite_locate(const Step *step);
void dst_on_locate(Step *step, const Message *message);
void dst_on_located(Step *step, const Message *message);

/* returns.c */

void dst_on_gone(Step *step, const Message *message);
/* For the receipts of step_send. */
extern const RequestKind DST_DELIVERY;

/* fits.c */

/* Whether the type goes only to nodes that its transaction has locked. */
bool fits_needs_lock(uint32_t type);
/* Whether the node can handle the message, and still stand in each of its own rows. */
bool fits_node(const DstNode *node, const Message *message);
