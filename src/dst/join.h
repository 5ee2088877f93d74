#pragma once

#include "dst/step.h"

/* At the newcomer. */
void found_tree(Step *step);
void start_join(Step *step, const Command *command);
/* Its request came back because a node on the way had left. */
void retry_join(Step *step, const RequestBody *request);
void on_welcome(Step *step, const Message *message);

/* At the leader. The scope is the lowest group above it that is not full, or the root. */
uint32_t join_scope(const DstNode *node);
void admit_newcomer(Step *step);

void on_new_brother(Step *step, const Message *message);
