#include "cli/sweep_check.h"

#include "cli/generate.h"
#include "cli/run_options.h"
#include "sweep/definition/figures.h"
#include "sweep/findings.h"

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

static bool check_point(const Experiment *experiment, const Point *point, GError **error)
{
    const Task *task = point->tasks->pdata[0];
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        g_autoptr(GError) cause = NULL;
        if (!check_stage(task, stage, &cause)) {
            g_autofree char *name = experiment_describe(experiment, point, task);
            return definition_fail(experiment->definition, STAGE_NAMES[stage], NULL, error,
                                   "in [%s] with %s, %s", STAGE_NAMES[stage], name, cause->message);
        }
    }
    return true;
}

bool sweep_check(const Experiment *experiment, GError **error)
{
    for (guint i = 0; i < experiment->points->len; i++) {
        if (!check_point(experiment, experiment->points->pdata[i], error)) {
            return false;
        }
    }
    g_autoptr(GPtrArray) figures = figures_read(experiment, error);
    g_autoptr(GArray) findings = findings_new();
    return figures != NULL && findings_add_published(findings, experiment, error);
}
