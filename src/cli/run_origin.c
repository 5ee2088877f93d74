#include "cli/run_origin.h"

#include "base/process.h"
#include "base/text.h"

#include <simgrid/engine.h>
#include <simgrid/version.h>
#include <string.h>

static json_t *valid_string(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_string(valid);
}

static void add_input(json_t *inputs, const char *role, const char *path, const char *digest)
{
    if (path != NULL) {
        g_autofree char *name = g_path_get_basename(path);
        json_object_set_new(inputs, role,
                            json_pack("{so ss?}", "name", valid_string(name), "sha256",
                                      digest != NULL ? digest : text_digest(path)));
    }
}

static void append_file(GString *command, const char *prefix, const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *word = g_strconcat(prefix, name[0] == '-' ? "./" : "", name, NULL);
    process_append_word(command, word);
}

static void append_option(GString *command, const char *name, const char *value)
{
    static const char *const UNSEEN_IN_RESULTS[] = {"out", "quiet", "log", "cfg", NULL};
    g_autofree char *prefix = g_strdup_printf("--%s=", name);
    if (g_str_equal(name, "events") || g_str_equal(name, "plugin")) {
        append_file(command, prefix, value);
    } else if (!g_strv_contains(UNSEEN_IN_RESULTS, name)) {
        g_autofree char *word = g_str_equal(value, "true") ? g_strconcat("--", name, NULL)
                                                           : g_strconcat(prefix, value, NULL);
        process_append_word(command, word);
    }
}

static json_t *describe_command(const RunOptions *options)
{
    g_autoptr(GString) command = g_string_new("ringtree run");
    append_file(command, "", options->platform);
    append_file(command, "", options->deployment);
    g_autoptr(GList) names =
        g_list_sort(g_hash_table_get_keys(options->given), (GCompareFunc)strcmp);
    for (const GList *name = names; name != NULL; name = name->next) {
        append_option(command, name->data, g_hash_table_lookup(options->given, name->data));
    }
    /* These are without the settings that hold an absolute path. */
    json_auto_t *parameters = run_options_describe(options, 0);
    const json_t *settings = json_object_get(parameters, "cfg");
    for (size_t i = 0; i < json_array_size(settings); i++) {
        g_autofree char *word =
            g_strconcat("--cfg=", json_string_value(json_array_get(settings, i)), NULL);
        process_append_word(command, word);
    }
    return valid_string(command->str);
}

static json_t *describe_simgrid(void)
{
    int major = 0;
    int minor = 0;
    int patch = 0;
    sg_version_get(&major, &minor, &patch);
    return patch > 0 ? json_sprintf("%d.%d.%d", major, minor, patch)
                     : json_sprintf("%d.%d", major, minor);
}

json_t *run_origin_describe(const RunOptions *options)
{
    json_t *inputs = json_object();
    add_input(inputs, "platform", options->platform, NULL);
    add_input(inputs, "deployment", options->deployment, NULL);
    add_input(inputs, "events", options->events, NULL);
    const Library *library = plugins_first(options->plugins);
    if (library != NULL) {
        add_input(inputs, "plugin", library->path, library->digest);
    }
    return json_pack("{so so so ss*}", "inputs", inputs, "simgrid", describe_simgrid(), "command",
                     describe_command(options), "commit", RINGTREE_COMMIT);
}
