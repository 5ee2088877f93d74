#include "sweep/worker.h"

#include "base/files.h"
#include "base/output.h"
#include "base/parse.h"
#include "base/process.h"
#include "base/text.h"
#include "results/read/summary.h"
#include "results/read/traffic.h"
#include "scenario/deployment.h"
#include "sweep/fingerprint.h"
#include "sweep/metrics.h"
#include "sweep/outcome.h"

#include <math.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define LOG_FILE "log.txt"
#define WINDOW_OPTION "--measure-from"

/* Our own last word, or else whatever was said last. */
static char *last_complaint(const char *folder)
{
    static const char PREFIX[] = "ringtree: ";
    g_autofree char *log = files_read(folder, LOG_FILE, NULL);
    if (log == NULL || g_strchomp(log)[0] == '\0') {
        return g_strdup("it gave no reason");
    }
    const char *ours = g_strrstr(log, PREFIX);
    const char *newline = strrchr(log, '\n');
    const char *line = ours != NULL ? ours + strlen(PREFIX) : newline != NULL ? newline + 1 : log;
    return g_strndup(line, strcspn(line, "\n"));
}

/* A simulation that finds a broken invariant still has results. */
static bool run_stage(GStrv arguments, Stage stage, const Task *task, const char *folder,
                      Launch launch, GError **error)
{
    launch.program = process_program();
    launch.arguments = (const char *const *)arguments;
    launch.folder = task->base;
    int status = 0;
    if (!process_run(&launch, &status, error)) {
        return false;
    }
    if (WIFSIGNALED(status)) {
        return fail(error, "it was stopped by a signal: %s", g_strsignal(WTERMSIG(status)));
    }
    if (WEXITSTATUS(status) == STATUS_OK ||
        (stage == STAGE_RUN && WEXITSTATUS(status) == STATUS_BROKEN &&
         files_exist(folder, TASK_RESULT "/summary.json"))) {
        return true;
    }
    g_autofree char *complaint = last_complaint(folder);
    return fail(error, "%s", complaint);
}

static bool generate(const Task *task, Stage stage, const char *folder, FILE *log, GError **error)
{
    FILE *file = output_open(folder, INPUT_FILES[stage], error);
    if (file == NULL) {
        return false;
    }
    g_auto(GStrv) arguments = task_command(task, stage, folder);
    const bool is_made =
        run_stage(arguments, stage, task, folder, (Launch){.output = file, .errors = log}, error);
    return output_close(file, INPUT_FILES[stage], is_made ? error : NULL) && is_made;
}

/* NAN if the deployment or the options give none. */
static double horizon_of(const Task *task, const char *folder)
{
    const char *const *options = (const char *const *)task->options[STAGE_RUN];
    const char *until = task_option(task, STAGE_RUN, "until");
    Timing timing = {g_strv_contains(options, "--relative-deadlines"), NAN};
    if (until != NULL) {
        return parse_real("--until", until, 0, G_MAXDOUBLE, &timing.until, NULL) ? timing.until
                                                                                 : NAN;
    }
    g_autofree char *path = task_input(task, STAGE_DEPLOYMENT, folder);
    g_autofree char *text = text_read(path, NULL);
    g_autoptr(Scenario) scenario =
        text != NULL ? deployment_parse(path, text, &timing, NULL) : NULL;
    return scenario != NULL ? scenario->horizon : NAN;
}

/* `run` refuses a window that starts after its horizon. A sweep takes it as an empty one. */
static bool run_simulator(const Task *task, const char *folder, double from_seconds, FILE *log,
                          GError **error)
{
    g_auto(GStrv) arguments = task_command(task, STAGE_RUN, folder);
    const bool is_window_empty = from_seconds > 0 && from_seconds > horizon_of(task, folder);
    for (char **argument = arguments; is_window_empty && *argument != NULL; argument++) {
        if (g_str_has_prefix(*argument, WINDOW_OPTION)) {
            g_free(*argument);
            *argument = g_strdup(WINDOW_OPTION "=0");
        }
    }
    return run_stage(arguments, STAGE_RUN, task, folder, (Launch){.output = log, .errors = log},
                     error);
}

static bool simulate(const Task *task, const char *folder, double from_seconds, GError **error)
{
    FILE *log = output_open(folder, LOG_FILE, error);
    bool is_done = log != NULL;
    for (Stage stage = 0; is_done && stage < STAGE_RUN; stage++) {
        is_done = !task_generates(task, stage) || generate(task, stage, folder, log, error);
    }
    is_done = is_done && run_simulator(task, folder, from_seconds, log, error);
    g_clear_pointer(&log, fclose);
    return is_done;
}

/* A job may wait in a queue for days, while someone edits an input or rebuilds the program. */
static bool check_unchanged(const Task *task, const char *folder, GError **error)
{
    g_autoptr(GHashTable) cache = fingerprint_cache_new();
    g_autofree char *fingerprint = fingerprint_task(task, cache, error);
    g_autofree char *planned = g_path_get_basename(folder);
    return fingerprint != NULL &&
           (g_str_equal(fingerprint, planned) ||
            fail(error, "an input or ringtree itself changed after the sweep started"));
}

static RunOutcome attempt(const Task *task, const char *folder)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *result = g_build_filename(folder, TASK_RESULT, NULL);
    double from_seconds = 0;
    json_t *metrics = NULL;
    if (!task_measure_from(task, &from_seconds, &error) || !check_unchanged(task, folder, &error) ||
        !simulate(task, folder, from_seconds, &error) || !check_unchanged(task, folder, &error) ||
        (metrics = metrics_measure(result, from_seconds, &error)) == NULL) {
        return (RunOutcome){.status = RUN_FAILED, .reason = g_strdup(error->message)};
    }
    json_auto_t *summary = summary_read(result, NULL);
    char *simgrid = g_strdup(json_string_value(json_object_get(summary, "simgrid")));
    if (json_is_true(json_object_get(summary, "valid"))) {
        return (RunOutcome){.status = RUN_OK, .metrics = metrics, .simgrid = simgrid};
    }
    const char *fault = json_string_value(json_array_get(json_object_get(summary, "faults"), 0));
    return (RunOutcome){RUN_INVALID, g_strdup(fault != NULL ? fault : "see its log"), metrics,
                        simgrid};
}

static void remove_products(const char *folder)
{
    files_remove(folder, TASK_RESULT);
    for (Stage stage = 0; stage < STAGE_RUN; stage++) {
        files_remove(folder, INPUT_FILES[stage]);
    }
}

static bool run_if_pending(const Task *task, const char *folder, bool prunes, GError **error)
{
    g_auto(RunOutcome) earlier = outcome_read(folder);
    if (earlier.status != RUN_PENDING) {
        return true;
    }
    remove_products(folder);
    g_auto(RunOutcome) outcome = attempt(task, folder);
    if (prunes && outcome.status == RUN_OK) {
        remove_products(folder);
    }
    return outcome_write(&outcome, folder, error);
}

bool worker_run(const char *folder, bool prunes, GError **error)
{
    g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
    g_autoptr(Task) task = task_load(absolute, error);
    if (task == NULL) {
        return false;
    }
    /* Jobs of an interrupted sweep may still be at work when its successor submits the same. */
    const int lock = files_lock(absolute, "lock", true);
    const bool is_done = run_if_pending(task, absolute, prunes, error);
    close(lock);
    return is_done;
}

static bool link_product(const char *folder, const char *finished, const char *name)
{
    g_autofree char *target = g_build_filename("..", finished, name, NULL);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return !files_exist(folder, target) || symlink(target, path) == 0;
}

bool worker_measure_again(const Task *task, const char *folder, const char *finished)
{
    g_autofree char *source = g_build_filename(folder, "..", finished, NULL);
    g_autofree char *result = g_build_filename(source, TASK_RESULT, NULL);
    g_auto(RunOutcome) outcome = outcome_read(source);
    double from_seconds = 0;
    WindowTraffic window;
    if (outcome.metrics == NULL || !task_measure_from(task, &from_seconds, NULL) ||
        !traffic_window(result, from_seconds, &window, NULL) || isnan(window.messages)) {
        return false;
    }
    json_decref(outcome.metrics);
    outcome.metrics = metrics_measure(result, from_seconds, NULL);
    const int lock = files_lock(folder, "lock", false);
    if (lock < 0) {
        return false;
    }
    remove_products(folder);
    bool is_done = outcome.metrics != NULL && link_product(folder, finished, TASK_RESULT);
    for (Stage stage = 0; is_done && stage < STAGE_RUN; stage++) {
        is_done = link_product(folder, finished, INPUT_FILES[stage]);
    }
    g_autofree char *log = g_strdup_printf(
        "Measured from %.15g s on the result of %s, whose summary.json keeps its own window.\n",
        from_seconds, finished);
    is_done = is_done && files_write(folder, LOG_FILE, log, NULL) &&
              outcome_write(&outcome, folder, NULL);
    close(lock);
    return is_done;
}
