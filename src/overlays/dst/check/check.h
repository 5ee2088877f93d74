/* The checker, and the explorer's workloads and audit. No handler uses them. */
#pragma once

#include "dst/settings.h"
#include "dst/table.h"
#include "ringtree/extended/inspection.h"
#include "ringtree/extended/workload.h"

/* forest.c */

typedef struct {
    uint32_t least;
    uint32_t most;
    Table *tables; /* Sorted by node. */
    uint32_t count;
} Forest;

/* The tables are shallow copies: free only the array. */
Forest forest_of_members(const void *settings, const Inspection *inspection);

/* NULL for a node that is not a member. */
const Table *forest_find(const Forest *forest, NodeId id);
uint32_t forest_height(const Forest *forest);

/* Bracket notation, to be freed with g_free. It leaves out what a broken table does not reach. */
char *forest_shape(const Forest *forest);

/* check.c */

void dst_check_forest(const Forest *forest, Verdict *verdict);

/* The same for live nodes, which must also hold no lock and no request. */
void dst_check(const void *settings, const Inspection *inspection, Verdict *verdict);
void dst_check_member(const void *settings, const Inspection *inspection, uint32_t position,
                      Verdict *verdict);

/* workload.c */

/* The side of the one node that a workload cuts off from a quiet tree, for long. */
#define DST_LONE_SIDE "alone"
/* The time-out of workloads in a quiet tree. Beside it, the messages themselves take no time. */
#define DST_PATIENT_TIMEOUT_SECONDS 40

/* The time-out of the workload in which losses never stop, and nobody crashes or leaves. */
#define DST_STEADY_LOSS_TIMEOUT_SECONDS 2.5

void dst_draw_workload(Workload *workload);
/* Its part that suits both protocols: bounds, and joins and departures without a fault. */
void dst_draw_history(Workload *workload);

/* audit.c */

/* That the tree is the one that the operations give, taken one at a time. */
void dst_audit_shape(const void *settings, const Inspection *inspection, Verdict *verdict);
void dst_audit(const void *settings, const Inspection *inspection, Verdict *verdict);
