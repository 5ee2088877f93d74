/* A join: the leader splits the full groups above it, then hands the newcomer its table. */
#pragma once

#include "dst/locking/step.h"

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
