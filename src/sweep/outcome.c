#include "sweep/outcome.h"

#include "base/files.h"
#include "results/read/sweep_folder.h"

#include <stdlib.h>

#define OUTCOME_FILE "outcome.json"

const char *run_status_name(RunStatus status)
{
    static const char *const NAMES[] = {[RUN_OK] = SWEEP_RUN_OK,
                                        [RUN_INVALID] = SWEEP_RUN_INVALID,
                                        [RUN_FAILED] = SWEEP_RUN_FAILED,
                                        [RUN_PENDING] = "pending"};
    return NAMES[status];
}

RunOutcome outcome_read(const char *folder)
{
    g_autofree char *path = g_build_filename(folder, OUTCOME_FILE, NULL);
    json_auto_t *record = json_load_file(path, 0, NULL);
    const char *name = json_string_value(json_object_get(record, "status"));
    RunStatus status = 0;
    while (status < RUN_PENDING && g_strcmp0(name, run_status_name(status)) != 0) {
        status++;
    }
    return (RunOutcome){.status = status,
                        .reason = g_strdup(json_string_value(json_object_get(record, "reason"))),
                        .metrics = json_incref(json_object_get(record, "metrics")),
                        .simgrid = g_strdup(json_string_value(json_object_get(record, "simgrid")))};
}

bool outcome_write(const RunOutcome *outcome, const char *folder, GError **error)
{
    g_autofree char *reason =
        outcome->reason == NULL ? NULL : g_utf8_make_valid(outcome->reason, -1);
    json_auto_t *record =
        json_pack("{s:s, s:s*, s:O*, s:s*}", "status", run_status_name(outcome->status), "reason",
                  reason, "metrics", outcome->metrics, "simgrid", outcome->simgrid);
    char *text = json_dumps(record, JSON_INDENT(2));
    const bool is_written = files_write(folder, OUTCOME_FILE, text, error);
    free(text);
    return is_written;
}

void outcome_forget(const char *folder)
{
    files_remove(folder, OUTCOME_FILE);
}

void outcome_clear(RunOutcome *outcome)
{
    g_clear_pointer(&outcome->reason, g_free);
    g_clear_pointer(&outcome->simgrid, g_free);
    g_clear_pointer(&outcome->metrics, json_decref);
}
