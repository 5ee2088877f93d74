#include "experiment/slurm.h"

#include "experiment/files.h"
#include "experiment/process.h"

#include <string.h>
#include <sys/wait.h>

#define SLURM_FOLDER "slurm"

enum {
    POLL_MICROSECONDS = 500000
};

/* Consecutive pending runs. */
typedef struct {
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

bool slurm_array_limit(uint32_t *limit, GError **error)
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
    /* The first bounds the indices, which start at 0; the second, their number. */
    *limit = MIN(configured_number(configuration, "MaxArraySize", 0),
                 configured_number(configuration, "max_array_tasks", UINT32_MAX));
    return *limit > 0 ||
           fail(error,
                "this cluster allows no job arrays; run the sweep inside one job, with --jobs");
}

/* Only hexadecimal names and two quoted paths reach the shell. */
static char *script_of(const Sweep *sweep, const Array *array)
{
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

static void collect(Sweep *sweep, const Array *array, const char *excuse)
{
    for (uint32_t i = 0; i < array->count; i++) {
        sweep_collect(sweep, array->runs[i], excuse);
    }
}

/* sbatch's status is also that of the worst job, so only the job's id tells that it was accepted.
 */
static bool follow(Sweep *sweep, const Array *array, GPid sbatch, FILE *job_id, GError **error)
{
    while (waitpid(sbatch, NULL, WNOHANG) == 0) {
        g_usleep(POLL_MICROSECONDS);
        collect(sweep, array, NULL);
    }
    rewind(job_id);
    if (!g_ascii_isdigit(fgetc(job_id))) {
        return fail(error, "sbatch refused the job array; check the --sbatch options");
    }
    collect(sweep, array,
            "its job ended without an outcome, perhaps at a limit of time or memory; the logs are "
            "in the sweep's " SLURM_FOLDER " folder");
    return true;
}

static bool submit(Sweep *sweep, const SlurmPlan *plan, const Array *array, GError **error)
{
    g_autofree char *folder = g_build_filename(sweep->folder, SLURM_FOLDER, NULL);
    g_autofree char *name = g_strdup_printf("array-%u.sh", array->number);
    g_autofree char *script = script_of(sweep, array);
    if (!files_make_folder(folder, error) || !files_write(folder, name, script, error)) {
        return false;
    }
    g_auto(GStrv) arguments = sbatch_arguments(plan, array, folder, name);
    const Launch launch = {.program = "sbatch",
                           .arguments = (const char *const *)arguments,
                           .folder = folder,
                           .output = tmpfile()};
    if (launch.output == NULL) {
        return fail(error, "a temporary file cannot be created; free some space in /tmp");
    }
    GPid sbatch = 0;
    const bool is_done = process_start(&launch, &sbatch, error) &&
                         follow(sweep, array, sbatch, launch.output, error);
    fclose(launch.output);
    return is_done;
}

bool slurm_run(Sweep *sweep, const SlurmPlan *plan, GError **error)
{
    Array array = {0};
    for (guint first = 0; first < sweep->pending->len; first += array.count) {
        array.runs = (Run **)sweep->pending->pdata + first;
        array.count = MIN(plan->array_limit, sweep->pending->len - first);
        array.number++;
        if (!submit(sweep, plan, &array, error)) {
            return false;
        }
    }
    return true;
}
