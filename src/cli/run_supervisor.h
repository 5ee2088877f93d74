/* SimGrid reports most errors by aborting, so it runs in a child process. */
#pragma once

#include "base/error.h"

/* The code of an error whose message is an abort's last words. */
#define FAILURE_BY_ABORT 2

/*
 * Between these two, Ctrl-C and its like only end `supervise`; they take their usual effect at
 * the release. That leaves the time to tidy up.
 */
void supervisor_hold_signals(void);
void supervisor_release_signals(void);

/* Sets the error when it returns STATUS_REFUSED. It need not free anything. */
typedef ExitStatus (*Simulator)(void *context, GError **error);

/*
 * Runs the job in a child that dies with this process. Its standard error is passed on, but for
 * the last words of an abort: those become the error, which must not be NULL.
 */
ExitStatus supervise(Simulator job, void *context, GError **error);

/*
 * From the job: what is to blame should it fail now, or NULL. The object must be older than the
 * child, so that the parent has it at the same address.
 */
void supervisor_suspect(const void *object);
/* In the parent, afterwards. */
const void *supervisor_last_suspect(void);
