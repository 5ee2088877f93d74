#include "sweep/task.h"

#include "base/files.h"
#include "base/parse.h"

#include <inttypes.h>
#include <string.h>

#define TASK_FILE "task"
/* The base, the seed and each stage's options. Byte strings, since a path need not be UTF-8. */
#define TASK_TYPE "(aytaaay)"

const char *const STAGE_NAMES[] = {"platform", "deployment", "events", "run", "measure", NULL};
const char *const INPUT_FILES[] = {"platform.xml", "deployment.xml", "events.txt"};
const char *const PATH_OPTIONS[] = {"file",         "latencies", "graph", "coordinates",
                                    "availability", "plugin",    NULL};

void task_free(Task *task)
{
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        g_strfreev(task->options[stage]);
    }
    g_free(task->base);
    g_free(task);
}

const char *task_option(const Task *task, Stage stage, const char *key)
{
    g_autofree char *prefix = g_strdup_printf("--%s=", key);
    for (char **option = task->options[stage]; *option != NULL; option++) {
        if (g_str_has_prefix(*option, prefix)) {
            return *option + strlen(prefix);
        }
    }
    return NULL;
}

char *task_path(const Task *task, Stage stage, const char *key)
{
    const char *path = task_option(task, stage, key);
    if (path == NULL) {
        return NULL;
    }
    return g_path_is_absolute(path) ? g_strdup(path) : g_build_filename(task->base, path, NULL);
}

char *task_file(const Task *task, Stage stage)
{
    return task_path(task, stage, "file");
}

bool task_has_relative_paths(const Task *task)
{
    bool has_one = task_option(task, STAGE_RUN, "cfg") != NULL; /* SimGrid's may name anything. */
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        for (const char *const *key = PATH_OPTIONS; *key != NULL; key++) {
            const char *path = task_option(task, stage, *key);
            has_one |= path != NULL && !g_path_is_absolute(path);
        }
    }
    return has_one;
}

bool task_measure_from(const Task *task, double *seconds, GError **error)
{
    const char *text = task_option(task, STAGE_MEASURE, "from");
    const char *of_run = task_option(task, STAGE_RUN, "measure-from");
    *seconds = 0;
    if (of_run != NULL) {
        return text == NULL
                   ? parse_real("--measure-from", of_run, 0, G_MAXDOUBLE, seconds, error)
                   : fail(error, "'from' and the run's 'measure-from' mean the same; keep one");
    }
    return text == NULL
               ? task->options[STAGE_MEASURE][0] == NULL || fail(error, "'from' needs a time")
               : parse_real("'from'", text, 0, G_MAXDOUBLE, seconds, error);
}

static bool has_input(const Task *task, Stage stage)
{
    return stage != STAGE_EVENTS || task->options[stage][0] != NULL;
}

bool task_generates(const Task *task, Stage stage)
{
    return has_input(task, stage) && task_option(task, stage, "file") == NULL;
}

char *task_input(const Task *task, Stage stage, const char *folder)
{
    return task_generates(task, stage) ? g_build_filename(folder, INPUT_FILES[stage], NULL)
                                       : task_file(task, stage);
}

static void add_input(GPtrArray *arguments, const char *prefix, const Task *task, Stage stage,
                      const char *folder)
{
    g_autofree char *path = task_input(task, stage, folder);
    g_ptr_array_add(arguments, g_strconcat(prefix, path, NULL));
}

static void add_plumbing(GPtrArray *arguments, const Task *task, Stage stage, const char *folder)
{
    /* Only a platform of several sites is drawn at random. */
    if (stage != STAGE_PLATFORM ||
        (task_option(task, stage, "sites") != NULL && task_option(task, stage, "seed") == NULL)) {
        g_ptr_array_add(arguments, g_strdup_printf("--seed=%" PRIu64, task->seed));
    }
    if (stage == STAGE_DEPLOYMENT && task_option(task, stage, "hosts") == NULL) {
        add_input(arguments, "--platform=", task, STAGE_PLATFORM, folder);
    } else if (stage == STAGE_EVENTS) {
        add_input(arguments, "", task, STAGE_DEPLOYMENT, folder);
    } else if (stage == STAGE_RUN) {
        add_input(arguments, "", task, STAGE_PLATFORM, folder);
        add_input(arguments, "", task, STAGE_DEPLOYMENT, folder);
        if (has_input(task, STAGE_EVENTS)) {
            add_input(arguments, "--events=", task, STAGE_EVENTS, folder);
        }
        g_ptr_array_add(arguments, g_strconcat("--out=", folder, "/" TASK_RESULT, NULL));
        const char *from = task_option(task, STAGE_MEASURE, "from");
        if (from != NULL) {
            g_ptr_array_add(arguments, g_strconcat("--measure-from=", from, NULL));
        }
    }
}

/* The command must mean the same in any working directory. */
static char *with_absolute_path(const Task *task, Stage stage, const char *option)
{
    g_autofree char *key = g_strndup(option + 2, strcspn(option + 2, "="));
    g_autofree char *path = g_strv_contains(PATH_OPTIONS, key) ? task_path(task, stage, key) : NULL;
    return path == NULL ? g_strdup(option) : g_strdup_printf("--%s=%s", key, path);
}

GStrv task_command(const Task *task, Stage stage, const char *folder)
{
    GPtrArray *arguments = g_ptr_array_new();
    if (stage != STAGE_RUN) {
        g_ptr_array_add(arguments, g_strdup("generate"));
    }
    g_ptr_array_add(arguments, g_strdup(STAGE_NAMES[stage]));
    add_plumbing(arguments, task, stage, folder);
    for (char **option = task->options[stage]; *option != NULL; option++) {
        g_ptr_array_add(arguments, with_absolute_path(task, stage, *option));
    }
    g_ptr_array_add(arguments, NULL);
    return (GStrv)g_ptr_array_free(arguments, false);
}

bool task_save(const Task *task, const char *folder, GError **error)
{
    g_autoptr(GVariantBuilder) stages = g_variant_builder_new(G_VARIANT_TYPE("aaay"));
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        g_variant_builder_add(stages, "^aay", task->options[stage]);
    }
    g_autoptr(GVariant) record =
        g_variant_ref_sink(g_variant_new("(^aytaaay)", task->base, task->seed, stages));
    g_autofree char *text = g_variant_print(record, false);
    return files_write(folder, TASK_FILE, text, error);
}

Task *task_load(const char *folder, GError **error)
{
    g_autofree char *text = files_read(folder, TASK_FILE, NULL);
    g_autoptr(GVariant) record =
        text == NULL ? NULL : g_variant_parse(G_VARIANT_TYPE(TASK_TYPE), text, NULL, NULL, NULL);
    g_autoptr(Task) task = g_new0(Task, 1);
    g_autoptr(GVariant) stages = NULL;
    if (record != NULL) {
        g_variant_get(record, "(^ayt@aaay)", &task->base, &task->seed, &stages);
    }
    if (stages == NULL || g_variant_n_children(stages) != STAGE_COUNT) {
        fail_at(error, folder, 0, "is no run of a sweep, or cannot be read from this machine");
        return NULL;
    }
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        g_variant_get_child(stages, stage, "^aay", &task->options[stage]);
    }
    return g_steal_pointer(&task);
}
