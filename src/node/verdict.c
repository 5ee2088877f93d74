#include "node/verdict.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    FAULTS_KEPT = 20
};

void verdict_fault(Verdict *verdict, const char *format, ...)
{
    if (verdict->fault_count++ >= FAULTS_KEPT) {
        return;
    }
    if (verdict->faults == NULL) {
        verdict->faults = g_ptr_array_new_with_free_func(g_free);
    }
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(verdict->faults, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void verdict_stale(Verdict *verdict)
{
    verdict->stale++;
}

void verdict_print(const Verdict *verdict)
{
    for (guint i = 0; verdict->faults != NULL && i < verdict->faults->len; i++) {
        fprintf(stderr, "  %s\n", (const char *)verdict->faults->pdata[i]);
    }
    if (verdict->fault_count > FAULTS_KEPT) {
        fprintf(stderr, "  and %" PRIu64 " more\n", verdict->fault_count - FAULTS_KEPT);
    }
}

void verdict_clear(Verdict *verdict)
{
    if (verdict->faults != NULL) {
        g_ptr_array_unref(verdict->faults);
    }
    *verdict = (Verdict){0};
}
