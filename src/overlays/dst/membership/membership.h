/* Joins and departures, and the changes of groups that they cause. */
#pragma once

#include "dst/locking/locking.h"

/* transaction.c */

/* At the subject: the current operation is its join or departure, and starts now. */
void transaction_begin(const Step *step);
/* Sends a `join_request` or a `leave_request` to its anchor. */
void transaction_submit(const Step *step, DstType type, NodeId anchor);
/* With --repair, sets the time at which it will try again. */
void transaction_await(const Step *step);

/* At the leader, which must be running one. */
const RequestBody *transaction_request(const DstNode *node);
/* Ends it and releases its locks. A refused one goes back to the head of the queue. */
void transaction_close(Step *step);
/* At a leader whose last attempt was refused. */
void transaction_ask_to_be_woken(const Step *step);

/* leader.c */

void dst_on_request(Step *step, const Message *message);
void dst_on_wake(Step *step, const Message *message);

/* Looks again at the requests that wait here. The node's lock must be free. */
void leader_resume(Step *step);

/* join.c */

/* At the newcomer. */
void dst_join_found_tree(Step *step);
/* Drops its table, if it has one. Its lock must be free. */
void dst_join_start(Step *step, bool has_contact, NodeId contact);
bool dst_join_awaits_welcome(const DstNode *node);
/* Forgets the table that it was filling in, if any. */
void dst_join_drop_welcome(const Step *step);
/* Its request came back, or got no answer. It does nothing once the node has been welcomed. */
void dst_join_retry(Step *step, bool needs_another_contact);
void dst_on_welcome(Step *step, const Message *message);

/* At the leader. The scope is the lowest group above it that is not full, or the root. */
uint32_t dst_join_scope(const DstNode *node);
void dst_join_admit(Step *step);

void dst_on_new_brother(Step *step, const Message *message);

/* near.c */

/* Returns false if the newcomer belongs beside this node. Else gives the request for the next one.
 */
bool near_seek(const Step *step, const Message *request, SeekBody *onward);

/* On which side of its leader a newcomer goes. */
Side near_side(const Port *port, NodeId leader, NodeId newcomer);

/* split.c */

/* At the leader, which holds the locks. */
void dst_broadcast_split(Step *step, uint32_t stage);

void dst_on_split(Step *step, const Message *message);
void dst_on_hand_over(Step *step, const Message *message);
void dst_on_connect_split_groups(Step *step, const Message *message);

/* leave.c */

/* At the leaver. */
void dst_leave_start(Step *step);
/* Asks again. It does nothing once the departure has taken effect. */
void dst_leave_request(Step *step);
void dst_on_leave(Step *step, const Message *message);

/* At the leader. The scope is the lowest group above it that can spare a child, or the root. */
uint32_t dst_leave_scope(const DstNode *node);
void dst_leave_dismiss(Step *step);

void dst_on_del_bro(Step *step, const Message *message);
void dst_on_replace_bro(Step *step, const Message *message);

/* merge.c */

void dst_on_merge_request(Step *step, const Message *message);
void dst_on_get_size(Step *step, const Message *message);
void dst_on_merge(Step *step, const Message *message);
void dst_on_clean_upper_stage(Step *step, const Message *message);

/* transfer.c */

/* Only a fault leaves a group other than the root without a sibling. */
bool transfer_has_donor(const Table *table, uint32_t stage);
/* In the parent: the left neighbour, or the right one for a group that is first. */
uint32_t transfer_donor_position(const Table *table, uint32_t stage);

/* At the node that runs merge_request. */
void dst_start_transfer(Step *step);

void dst_on_add_bro_array(Step *step, const Message *message);
void dst_on_transfer(Step *step, const Message *message);
void dst_on_cut_node(Step *step, const Message *message);
void dst_on_update_upper_stage(Step *step, const Message *message);

/* enrol.c */

/* Adds the candidates, or those who stand in for them, at one side of this node's row. */
void enrol_with(Step *step, uint32_t stage, const NodeId *candidates, uint32_t count, Side side);

/*
 * The same, with candidates from the row of `source`, its representative one stage up. Every node
 * has its own source, so no few nodes end up representing everyone.
 */
void enrol_from(Step *step, NodeId source, uint32_t stage, RowEnd wanted, Side side,
                bool drops_source);

void dst_on_get_row(Step *step, const Message *message);
void dst_on_enrol(Step *step, const Message *message);
void dst_on_row(Step *step, const Message *message);
/*
 * The next node did not take the client. If it was a stand-in, this node does after all. A dead
 * candidate stays in the row, where a probe will find it.
 */
void dst_on_enrol_returned(Step *step, const Message *request);

/* preds.c */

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

/*
 * Sends `connect_split_groups` to each, and empties the lists. The nodes around a join's highest
 * split hear of it last, in a message that also `releases` them.
 */
void connections_send(Step *step, Connections *connections, bool releases);
