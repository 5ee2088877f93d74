/* Requests find their way to a stage-0 leader, which runs them one at a time. */
#pragma once

#include "dst/step.h"

/* The age of a request that starts now. */
uint64_t desk_age_now(const Step *step);
void desk_submit(const Step *step, DstType type, const RequestBody *request);
void on_request(Step *step, const Message *message);
void on_wake(Step *step, const Message *message);

/* Looks again at the requests that wait here. The node's lock must be free. */
void desk_resume(Step *step);

const RequestBody *desk_request(const DstNode *node);
/* Ends the current request and releases its locks. */
void desk_close(Step *step);
