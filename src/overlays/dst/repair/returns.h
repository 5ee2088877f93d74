/* What a node does with a message of its own that came back, or that nobody took. */
#pragma once

#include "dst/locking/step.h"

void dst_on_gone(Step *step, const Message *message);
/* For the receipts of step_send. */
extern const RequestKind DST_DELIVERY;
