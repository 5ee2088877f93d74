/* One lock for each node, with wait-die between attempts. docs/concurrency.md gives the argument.
 */
#pragma once

#include "dst/locking/step.h"

void dst_on_lock(Step *step, const Message *message);
void dst_on_lock_pred(Step *step, const Message *message);
void dst_on_await(Step *step, const Message *message);
void dst_on_release(Step *step, const Message *message);

bool lock_outranks(const Attempt *a, const Attempt *b);
bool lock_is_attempt(const Attempt *attempt, const AttemptId *id);

/* Nobody learns of a newcomer before its join takes effect, so anyone may wait for it. */
void lock_for_newcomer(const Step *step);
/* Takes this node's lock, which must be free, and those of the rest of the attempt's scope. */
void lock_scope(Step *step, const Attempt *attempt);

void lock_send_release(const Step *step, NodeId to);
/* Frees this node's lock, and those that were taken from here. */
void lock_release(Step *step);
/* Frees this node's lock alone. */
void lock_release_alone(Step *step);
/* Ends the share of this node's lock that a leaver took last. */
void lock_unshare(Step *step, NodeId leaver);

/* Gives the lock to a survey, whoever has it. */
void lock_seize(Step *step, const Attempt *survey);
void lock_drop_shares(Step *step);
void lock_end_rest(Step *step);
