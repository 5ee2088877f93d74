#include "base/error.h"

#include <inttypes.h>
#include <stdio.h>

static GQuark error_domain(void)
{
    return g_quark_from_static_string("ringtree");
}

bool fail(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(error_domain(), 0, format, arguments));
    va_end(arguments);
    return false;
}

bool fail_at(GError **error, const char *file, uint64_t line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (line == 0) {
        return fail(error, "%s: %s", file, cause);
    }
    return fail(error, "%s:%" PRIu64 ": %s", file, line, cause);
}

ExitStatus refuse(const GError *error)
{
    fprintf(stderr, "ringtree: %s\n", error->message);
    return STATUS_REFUSED;
}

static _Thread_local GPtrArray *held_warnings;

void warnings_hold(GPtrArray *warnings)
{
    held_warnings = warnings;
}

void warn_user(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (held_warnings != NULL) {
        g_ptr_array_add(held_warnings, g_steal_pointer(&text));
    } else {
        fprintf(stderr, "ringtree: warning: %s\n", text);
    }
}
