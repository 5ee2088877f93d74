#include "cli/sweep_check.h"

#include "cli/generate.h"
#include "cli/run_options.h"
#include "sweep/definition/cases.h"
#include "sweep/definition/figures.h"
#include "sweep/findings.h"

#include <string.h>

static bool check_command(const Task *task, Stage stage, GError **error)
{
    g_auto(GStrv) command = task_command(task, stage, ".");
    const guint count = g_strv_length(command);
    /* The parsers reorder their arguments, and drop those that they take. */
    g_autofree char **arguments = g_memdup2(command, (count + 1) * sizeof(char *));
    if (stage != STAGE_RUN) {
        return generate_check((int)count, arguments, error);
    }
    g_autoptr(RunOptions) options = run_options_parse((int)count, arguments, error);
    if (options != NULL) {
        metrics_add_overlay(options->overlay);
    }
    return options != NULL;
}

static bool check_stage(const Task *task, Stage stage, GError **error)
{
    double from_seconds = 0;
    if (stage == STAGE_MEASURE) {
        return task_measure_from(task, &from_seconds, error);
    }
    if (task_option(task, stage, "file") != NULL) {
        return g_strv_length(task->options[stage]) == 1 ||
               fail(error, "a 'file' takes no generator option beside it; keep one or the other");
    }
    return !task_generates(task, stage) || check_command(task, stage, error);
}

/* The key of the first option that the cause names, and its section. Else only the stage's. */
static const char *find_key(const Definition *definition, const Point *point, Stage stage,
                            const GError *cause, char **key)
{
    const char *mark = strstr(cause->message, "--");
    if (mark == NULL) {
        return STAGE_NAMES[stage];
    }
    g_autofree char *option = g_strndup(mark + 2, strcspn(mark + 2, " =;,:"));
    g_autofree char *in_case = g_strconcat(STAGE_NAMES[stage], ".", option, NULL);
    for (char **section = definition->sections; *section != NULL; section++) {
        if (g_strcmp0(section_name(*section, "case"), point->values[0]) == 0 &&
            g_key_file_has_key(definition->keys, *section, in_case, NULL)) {
            *key = g_steal_pointer(&in_case);
            return *section;
        }
    }
    if (g_key_file_has_key(definition->keys, STAGE_NAMES[stage], option, NULL)) {
        *key = g_steal_pointer(&option);
    }
    return STAGE_NAMES[stage];
}

static bool check_point(const Experiment *experiment, const Point *point, GError **error)
{
    const Task *task = point->tasks->pdata[0];
    /* The run's command takes the time of [measure], so that is checked first. */
    static const Stage ORDER[] = {STAGE_PLATFORM, STAGE_DEPLOYMENT, STAGE_EVENTS, STAGE_MEASURE,
                                  STAGE_RUN};
    for (size_t i = 0; i < G_N_ELEMENTS(ORDER); i++) {
        const Stage stage = ORDER[i];
        g_autoptr(GError) cause = NULL;
        if (!check_stage(task, stage, &cause)) {
            g_autofree char *name = experiment_describe(experiment, point, task);
            g_autofree char *key = NULL;
            const char *section = find_key(experiment->definition, point, stage, cause, &key);
            return definition_fail(experiment->definition, section, key, error,
                                   "in [%s] with %s, %s", STAGE_NAMES[stage], name, cause->message);
        }
    }
    return true;
}

bool sweep_check(Experiment *experiment, GError **error)
{
    for (guint i = 0; i < experiment->points->len; i++) {
        if (!check_point(experiment, experiment->points->pdata[i], error)) {
            return false;
        }
    }
    g_autoptr(GPtrArray) figures = figures_read(experiment, error);
    g_autoptr(GArray) findings = findings_new();
    return figures != NULL && findings_add_published(findings, experiment, error) &&
           cases_skip_absent(experiment, error);
}
