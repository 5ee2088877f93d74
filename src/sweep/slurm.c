#include "sweep/slurm.h"

#include "base/files.h"
#include "base/process.h"
#include "sweep/sbatch.h"

#include <string.h>

#define SLURM_FOLDER "slurm"

enum {
    POLL_MICROSECONDS = 500000
};

/* Consecutive pending runs. */
typedef struct {
    Sweep *sweep;
    Run **runs;
    uint32_t count;
    uint32_t number;
} Array;

static uint32_t configured_number(const char *configuration, const char *name, uint32_t fallback)
{
    g_autofree char *pattern = g_strdup_printf("\\b%s *= *([0-9]+)", name);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, configuration, 0, &match)) {
        return fallback;
    }
    g_autofree char *digits = g_match_info_fetch(match, 1);
    return (uint32_t)MIN(g_ascii_strtoull(digits, NULL, 10), UINT32_MAX);
}

bool slurm_fit_plan(SlurmPlan *plan, GError **error)
{
    g_autofree char *configuration = NULL;
    int status = 0;
    if (!g_spawn_command_line_sync("scontrol show config", &configuration, NULL, &status, NULL)) {
        return fail(error, "--slurm needs Slurm's scontrol and sbatch on the PATH; run it on a "
                           "cluster's login node");
    }
    if (status != 0) {
        return fail(error, "Slurm does not answer 'scontrol show config'; check the cluster");
    }
    /* MaxArraySize bounds the indices, which start at 0. The controller's table of jobs is shared.
     */
    const uint32_t limits[] = {configured_number(configuration, "MaxArraySize", 0),
                               configured_number(configuration, "max_array_tasks", UINT32_MAX),
                               configured_number(configuration, "MaxJobCount", UINT32_MAX) / 2};
    for (size_t i = 0; i < G_N_ELEMENTS(limits); i++) {
        plan->array_limit = MIN(plan->array_limit, limits[i]);
    }
    return plan->array_limit > 0 ||
           fail(error,
                "this cluster allows no job arrays; run the sweep inside one job, with --jobs");
}

/* Only hexadecimal names and two quoted paths reach the shell. */
static char *script_of(const Array *array)
{
    const Sweep *sweep = array->sweep;
    g_autofree char *program = g_shell_quote(process_program());
    g_autofree char *folder = g_shell_quote(sweep->folder);
    GString *script = g_string_new("#!/bin/sh\nset --");
    for (uint32_t i = 0; i < array->count; i++) {
        g_string_append_printf(script, " \\\n    %s", array->runs[i]->fingerprint);
    }
    g_string_append_printf(script,
                           "\nshift \"$SLURM_ARRAY_TASK_ID\"\n"
                           "exec %s sweep%s --task %s/" SWEEP_RUNS "/\"$1\"\n",
                           program, sweep->prunes ? " --prune" : "", folder);
    return g_string_free(script, false);
}

/* Slurm expands % in the whole path of a log, and drops backslashes from it. */
static char *log_option(const char *folder)
{
    if (strchr(folder, '\\') != NULL) {
        return g_strdup("--output=/dev/null");
    }
    g_autoptr(GString) escaped = g_string_new(folder);
    g_string_replace(escaped, "%", "%%", 0);
    return g_strconcat("--output=", escaped->str, "/%A_%a.log", NULL);
}

/* The last of an option wins: the user may change our name and log, but not the array. */
static GStrv sbatch_arguments(const SlurmPlan *plan, const Array *array, const char *folder,
                              const char *script)
{
    g_autoptr(GString) indices = g_string_new(NULL);
    g_string_printf(indices, "--array=0-%u", array->count - 1);
    if (plan->jobs > 0) {
        g_string_append_printf(indices, "%%%u", plan->jobs);
    }
    g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
    g_autofree char *log = log_option(folder);
    g_strv_builder_add_many(arguments, "--job-name=ringtree", log, NULL);
    g_strv_builder_addv(arguments, (const char **)plan->options);
    g_strv_builder_add_many(arguments, "--parsable", "--wait", indices->str, script, NULL);
    return g_strv_builder_end(arguments);
}

/* Returns how many are still pending. */
static uint32_t collect(const Array *array, const char *excuse)
{
    uint32_t pending = 0;
    for (uint32_t i = 0; i < array->count; i++) {
        sweep_collect(array->sweep, array->runs[i], excuse);
        pending += array->runs[i]->outcome.status == RUN_PENDING;
    }
    return pending;
}

static bool poll_array(void *context)
{
    const Array *array = context;
    return collect(array, NULL) < array->count;
}

static bool submit(const SlurmPlan *plan, Array *array, SbatchAnswer *answer, GError **error)
{
    g_autofree char *folder = g_build_filename(array->sweep->folder, SLURM_FOLDER, NULL);
    g_autofree char *name = g_strdup_printf("array-%u.sh", array->number);
    g_autofree char *script = script_of(array);
    g_auto(GStrv) arguments = sbatch_arguments(plan, array, folder, name);
    return files_make_folder(folder, error) && files_write(folder, name, script, error) &&
           sbatch_run((const char *const *)arguments, folder, poll_array, array, answer, error);
}

/* An NFS client remembers that a file was absent, until it looks at its folder again. */
static void refresh_folders(const Array *array)
{
    for (uint32_t i = 0; i < array->count; i++) {
        if (array->runs[i]->outcome.status == RUN_PENDING) {
            g_strfreev(files_list(array->runs[i]->folder));
        }
    }
}

static void await_outcomes(Sweep *sweep, double seconds)
{
    const Array all = {sweep, (Run **)sweep->pending->pdata, sweep->pending->len, 0};
    refresh_folders(&all);
    uint32_t pending = collect(&all, NULL);
    if (pending > 0 && seconds > 0) {
        fprintf(stderr,
                "The jobs have ended, but %u outcome%s missing; waiting up to %g s for the file "
                "system to show them\n",
                pending, pending == 1 ? " is" : "s are", seconds);
    }
    g_autoptr(GTimer) timer = g_timer_new();
    while (pending > 0 && g_timer_elapsed(timer, NULL) < seconds) {
        g_usleep(POLL_MICROSECONDS);
        refresh_folders(&all);
        pending = collect(&all, NULL);
    }
    collect(&all,
            "its job ended without an outcome, perhaps at a limit of time or memory; the logs are "
            "in the sweep's " SLURM_FOLDER " folder");
}

bool slurm_run(Sweep *sweep, const SlurmPlan *plan, GError **error)
{
    uint32_t limit = plan->array_limit;
    Array array = {.sweep = sweep, .number = 1};
    for (guint first = 0; first < sweep->pending->len;) {
        array.runs = (Run **)sweep->pending->pdata + first;
        array.count = MIN(limit, sweep->pending->len - first);
        SbatchAnswer answer = SBATCH_REFUSED;
        if (!submit(plan, &array, &answer, error)) {
            return false;
        }
        if (answer == SBATCH_ENDED) {
            first += array.count;
            array.number++;
        } else if (answer == SBATCH_REFUSED) {
            return fail(error, "sbatch refused the job array; check the --sbatch options");
        } else if (array.count == 1) {
            return fail(error, "sbatch refused even one job, for the limit that it names above; "
                               "run the same command again once your other jobs have ended");
        } else {
            limit = array.count / 2;
            fprintf(stderr, "Slurm does not take %u tasks at once; trying %u\n", array.count,
                    limit);
        }
    }
    await_outcomes(sweep, plan->outcome_wait_seconds);
    return true;
}
