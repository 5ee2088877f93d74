/* Requests find their way to a stage-0 leader, which runs them one at a time. */
#pragma once

#include "dst/locking/step.h"

void dst_on_request(Step *step, const Message *message);
void dst_on_wake(Step *step, const Message *message);

/* Looks again at the requests that wait here. The node's lock must be free. */
void leader_resume(Step *step);
