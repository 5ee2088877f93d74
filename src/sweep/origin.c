#include "sweep/origin.h"

#include "base/files.h"
#include "base/process.h"
#include "sweep/fingerprint.h"
#include "sweep/metrics.h"

#include <stdlib.h>

/* By the name that the experiment gives. */
static void add_inputs(json_t *inputs, const Task *task)
{
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        for (const char *const *key = PATH_OPTIONS; *key != NULL; key++) {
            const char *name = task_option(task, stage, *key);
            if (name != NULL && json_object_get(inputs, name) == NULL) {
                g_autofree char *path = task_path(task, stage, *key);
                g_autofree char *digest = fingerprint_file(path);
                json_object_set_new(inputs, name,
                                    json_pack("{ss ss?}", "name", name, "sha256", digest));
            }
        }
    }
}

/* Runs that were reused, or done on other machines, may have met several. */
static char *list_simgrid_versions(const Sweep *sweep)
{
    g_autoptr(GPtrArray) versions = g_ptr_array_new();
    for (guint i = 0; i < sweep->runs->len; i++) {
        char *version = ((const Run *)sweep->runs->pdata[i])->outcome.simgrid;
        if (version != NULL &&
            !g_ptr_array_find_with_equal_func(versions, version, g_str_equal, NULL)) {
            g_ptr_array_add(versions, version);
        }
    }
    g_ptr_array_add(versions, NULL);
    return versions->len > 1 ? g_strjoinv(", ", (char **)versions->pdata) : NULL;
}

bool origin_write(const Sweep *sweep, const char *folder, GError **error)
{
    json_auto_t *inputs = json_object();
    for (guint i = 0; i < sweep->runs->len; i++) {
        add_inputs(inputs, ((const Run *)sweep->runs->pdata[i])->task);
    }
    g_autofree char *simgrid = list_simgrid_versions(sweep);
    json_auto_t *origin = json_pack(
        "{ss ss* sO ss ss*}", "version", RINGTREE_VERSION, "simgrid", simgrid, "inputs", inputs,
        "command", "ringtree sweep " SWEEP_DEFINITION " --out .", "commit", RINGTREE_COMMIT);
    if (json_object_size(metrics_own_labels()) > 0) {
        json_object_set(origin, "labels", metrics_own_labels());
    }
    char *dump = json_dumps(origin, JSON_INDENT(2));
    g_autofree char *text = g_strconcat(dump, "\n", NULL);
    free(dump);
    return files_write(folder, SWEEP_ORIGIN, text, error);
}
