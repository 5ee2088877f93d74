/* Keeping other nodes' predecessor lists right. One message visits all the nodes concerned. */
#pragma once

#include "dst/locking/step.h"

/* Tells representatives that this node no longer uses them. It may itself be among them. */
void preds_withdraw(Step *step, uint32_t stage, const NodeId *reps, uint32_t count);

/* Lists, for `preds_announce`, that `rep` gains `pred`. */
void preds_list_gain(IdList *gains, NodeId rep, uint32_t stage, NodeId pred);
/* Sends the gains, and clears them. */
void preds_announce(Step *step, IdList *gains);

void dst_on_add_pred(Step *step, const Message *message);
void dst_on_del_pred(Step *step, const Message *message);
/* The next node is dead, so the message goes on without it. */
void dst_on_del_pred_returned(Step *step, const Message *request);
