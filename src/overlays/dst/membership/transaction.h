/* What joins and departures share: the request that starts one, and its end at the leader. */
#pragma once

#include "dst/locking/step.h"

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
