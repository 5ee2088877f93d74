#include "sweep/result.h"

#include "overlays/registry.h"

Result *result_open(const char *folder, GError **error)
{
    g_autoptr(Result) result = g_new0(Result, 1);
    RunData *run = &result->data;
    run->folder = folder;
    run->summary = summary_read(folder, error);
    if (run->summary == NULL) {
        return NULL;
    }
    const Protocol *overlay =
        registry_find(json_string_value(json_object_get(run->summary, "protocol")), NULL);
    result->overlay = overlay;
    result->views = registry_views(overlay);
    run->variants = result->views->variants;
    run->operations = records_operations(folder, run->variants, error);
    run->nodes = run->operations == NULL ? NULL : records_nodes(folder, error);
    return run->nodes == NULL ? NULL : g_steal_pointer(&result);
}

void result_free(Result *result)
{
    json_decref((json_t *)result->data.summary);
    if (result->data.operations != NULL) {
        g_array_unref((GArray *)result->data.operations);
    }
    if (result->data.nodes != NULL) {
        g_array_unref((GArray *)result->data.nodes);
    }
    g_free(result);
}
