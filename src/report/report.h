/* Writes report.html, report.md and their images. */
#pragma once

#include "base/error.h"
#include "plot/canvas.h"

typedef struct {
    const char *const *folders; /* Ends with NULL. Several are runs, to be put side by side. */
    const char *out;            /* An existing folder. */
    FormatSet formats;
    uint64_t operation;  /* A row of operations.csv to chart, from 1; or 0. */
    double from_seconds; /* Where the replay starts, or NAN to leave that to us. */
} ReportPlan;

bool report_runs(const ReportPlan *plan, GError **error);
bool report_sweep(const ReportPlan *plan, GError **error);
