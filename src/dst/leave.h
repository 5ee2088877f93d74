#pragma once

#include "dst/step.h"

/* At the leaver. `age` is when its departure first started. */
void request_departure(const Step *step, uint64_t age);
void on_leave(Step *step, const Message *message);
/* Once its lock is released. */
void end_departure(Step *step);

/* At the leader. The scope is the lowest group above it that can spare a child, or the root. */
uint32_t departure_scope(const DstNode *node);
void dismiss_leaver(Step *step);

void on_del_bro(Step *step, const Message *message);
void on_replace_bro(Step *step, const Message *message);
