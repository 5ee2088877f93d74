#include "cli/commands.h"
#include "cli/options.h"
#include "cli/plugins.h"
#include "results/read/summary.h"

#include <stdio.h>

/* Tables can be sound while an operation hangs, which only the run itself could see. */
static void recall_faults(const json_t *summary, Verdict *verdict)
{
    if (verdict->fault_count > 0 || !json_is_false(json_object_get(summary, "valid"))) {
        return;
    }
    verdict_fault(verdict, "the tables are sound, but the run recorded that it was not valid");
    const json_t *faults = json_object_get(summary, "faults");
    for (size_t i = 0; json_is_string(json_array_get(faults, i)); i++) {
        verdict_fault(verdict, "%s", json_string_value(json_array_get(faults, i)));
    }
}

/* The folder only names its plug-in: loading one is the user's choice. */
static const Protocol *find_overlay(const char *folder, const json_t *summary,
                                    const Library *library, GError **error)
{
    const char *protocol = json_string_value(json_object_get(summary, "protocol"));
    const json_t *used = json_object_get(json_object_get(summary, "inputs"), "plugin");
    const Protocol *overlay = registry_find(protocol, used == NULL ? error : NULL);
    if (overlay == NULL && used != NULL) {
        fail_at(error, folder, 0,
                "its overlay '%s' came from a plug-in; name that library with --plugin FILE",
                protocol);
    } else if (library != NULL && overlay == library->overlay &&
               g_strcmp0(json_string_value(json_object_get(used, "sha256")), library->digest) !=
                   0) {
        warn_user("%s is not the build that made this result", library->path);
    }
    return overlay;
}

ExitStatus command_check(int argc, char **argv)
{
    static const Option options[] = {{"plugin", "FILE",
                                      .help = "The shared library that holds the run's overlay",
                                      .type = OPTION_TEXT},
                                     {0}};
    static const Syntax syntax = {"check DIR", "Verifies the tables that a run wrote in DIR.",
                                  options, 1};
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) plugins = plugins_load_one(argc, argv, &error);
    const char *plugin = NULL;
    g_autoptr(GHashTable) given =
        plugins != NULL ? options_parse(&syntax, &argc, &argv, &plugin, &error) : NULL;
    if (given == NULL) {
        return refuse(error);
    }
    const char *folder = argv[1];
    json_auto_t *summary = summary_read(folder, &error);
    const Protocol *overlay =
        summary != NULL ? find_overlay(folder, summary, plugins_first(plugins), &error) : NULL;
    g_auto(Verdict) verdict = {0};
    if (overlay == NULL ||
        !registry_views(overlay)->check_folder(overlay, folder, summary, &verdict, &error)) {
        return refuse(error);
    }
    recall_faults(summary, &verdict);
    fprintf(stderr, "%s: the %s overlay is %s\n", folder, overlay->name,
            verdict.fault_count == 0 ? "valid" : "broken:");
    verdict_print(&verdict);
    return verdict.fault_count == 0 ? STATUS_OK : STATUS_BROKEN;
}
