/* Bad input and failed I/O travel as a GError whose message is one sentence for the user. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum {
    STATUS_OK = 0,
    STATUS_BROKEN = 1, /* The simulation ran, but an invariant is broken or an operation hangs. */
    STATUS_REFUSED = 2,
} ExitStatus;

/* Both set the error and return false. The second starts with "FILE:LINE: ", or "FILE: " for 0. */
bool fail(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
bool fail_at(GError **error, const char *file, uint64_t line, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Prints the error on standard error and returns STATUS_REFUSED. */
ExitStatus refuse(const GError *error);

void warn_user(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Until it is called with NULL, this thread's warnings go to the list, to be g_free'd. */
void warnings_hold(GPtrArray *warnings);
