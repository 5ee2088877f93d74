/* Who represents a child: the --reps policies. */
#pragma once

#include "dst/locking/locking.h"

/* For a client that needs a representative, one of the candidates. */
NodeId reps_choose(const Step *step, NodeId client, const NodeId *candidates, uint32_t count);

/* Asked to represent its child at a stage: itself, or a member of that child that suits better. */
NodeId reps_delegate(const Step *step, NodeId client, uint32_t stage);

/* An untried member of this node's group at that stage, which may know other representatives. */
bool reps_find_informant(const Table *table, uint32_t stage, const IdList *tried,
                         NodeId *informant);

/* By the policy, among the candidates of the client's own site. False if there is none. */
bool reps_choose_from_site(const Step *step, NodeId client, const NodeId *candidates,
                           uint32_t count, NodeId *chosen);
