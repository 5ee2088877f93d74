/* A departure: the leaver's brothers drop it and inherit its predecessors. */
#pragma once

#include "dst/locking/step.h"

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
