#include "sweep/sweep.h"
#include "base/parallel.h"
#include "base/parse.h"
#include "base/process.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/sweep_check.h"
#include "cli/sweep_interrupt.h"
#include "sweep/local.h"
#include "sweep/slurm.h"
#include "sweep/worker.h"

#include <errno.h>

/* An NFS client caches what it knows of a folder for up to 60 s by default. */
#define OUTCOME_WAIT "90"

enum {
    MOST_JOBS = 100000,
    MOST_WAIT_SECONDS = 86400
};

typedef struct {
    char *out;
    char *jobs;
    gboolean prunes;
    gboolean uses_slurm;
    GStrv sbatch;
    char *array_size;
    char *outcome_wait;
    gboolean is_task;
} SweepOptions;

static void clear_options(SweepOptions *options)
{
    g_free(options->out);
    g_free(options->jobs);
    g_strfreev(options->sbatch);
    g_free(options->array_size);
    g_free(options->outcome_wait);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SweepOptions, clear_options)

static bool parse_options(int *argc, char ***argv, SweepOptions *options, GError **error)
{
    const GOptionEntry entries[] = {
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &options->out,
         "The sweep's folder; an earlier sweep there is resumed", "DIR"},
        {"jobs", 0, 0, G_OPTION_ARG_FILENAME, &options->jobs,
         "Runs at once (default: one for each processor, or no limit with --slurm)", "N"},
        {"prune", 0, 0, G_OPTION_ARG_NONE, &options->prunes,
         "Keep only the metrics of a run that is ok, not its inputs and results", NULL},
        {"slurm", 0, 0, G_OPTION_ARG_NONE, &options->uses_slurm,
         "Submit the runs as Slurm job arrays, and wait for them", NULL},
        {"sbatch", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->sbatch,
         "Passed to sbatch, as in --sbatch=--time=10; may be repeated", "OPTION"},
        {"array-size", 0, 0, G_OPTION_ARG_FILENAME, &options->array_size,
         "The most tasks in one job array (default: as many as the cluster takes)", "N"},
        {"outcome-wait", 0, 0, G_OPTION_ARG_FILENAME, &options->outcome_wait,
         "How long to wait for ended jobs' outcomes to show (default " OUTCOME_WAIT ")", "SECONDS"},
        /* How a sweep calls its workers. The operand is then a run's folder. */
        {"task", 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_NONE, &options->is_task, NULL, NULL},
        {0},
    };
    return arguments_parse("sweep EXPERIMENT",
                           "Runs every combination of an experiment's parameters and seeds, and "
                           "writes\nruns.csv and means.csv.",
                           entries, 1, argc, argv, error);
}

static bool check_slurm_options(const SweepOptions *options, SlurmPlan *plan, GError **error)
{
    static const char *const NONE[] = {NULL};
    const char *given = options->sbatch != NULL         ? "sbatch"
                        : options->array_size != NULL   ? "array-size"
                        : options->outcome_wait != NULL ? "outcome-wait"
                                                        : NULL;
    if (given != NULL && !options->uses_slurm) {
        return fail(error, "--%s needs --slurm; give both, or neither", given);
    }
    plan->options = options->sbatch != NULL ? (const char *const *)options->sbatch : NONE;
    for (const char *const *option = plan->options; *option != NULL; option++) {
        if ((*option)[0] != '-') {
            return fail(error, "--sbatch '%s' is no option; write one as in --sbatch=--time=10",
                        *option);
        }
        if (g_str_equal(*option, "--test-only")) {
            return fail(error, "--sbatch=--test-only would run nothing; leave it out");
        }
    }
    uint64_t size = MOST_JOBS;
    if (options->array_size != NULL &&
        !parse_integer("--array-size", options->array_size, 1, UINT32_MAX, &size, error)) {
        return false;
    }
    plan->array_limit = (uint32_t)size;
    return parse_real("--outcome-wait",
                      options->outcome_wait != NULL ? options->outcome_wait : OUTCOME_WAIT, 0,
                      MOST_WAIT_SECONDS, &plan->outcome_wait_seconds, error);
}

static bool check_options(const SweepOptions *options, SlurmPlan *plan, GError **error)
{
    uint64_t jobs = 0;
    if (options->out == NULL || options->out[0] == '\0') {
        return fail(error, "name the sweep's folder with --out DIR");
    }
    if (options->jobs != NULL &&
        !parse_integer("--jobs", options->jobs, 1, MOST_JOBS, &jobs, error)) {
        return false;
    }
    plan->jobs = (uint32_t)jobs;
    return check_slurm_options(options, plan, error);
}

static ExitStatus run_sweep(const char *path, const SweepOptions *options, const char *command)
{
    g_autoptr(GError) error = NULL;
    SlurmPlan plan = {0};
    g_autoptr(Experiment) experiment =
        check_options(options, &plan, &error) ? experiment_load(path, &error) : NULL;
    if (experiment == NULL || !sweep_check(experiment, &error) ||
        (options->uses_slurm && !slurm_fit_plan(&plan, &error))) {
        return refuse(error);
    }
    sweep_advise_on_interrupt(command, options->uses_slurm);
    g_autoptr(Sweep) sweep = sweep_open(experiment, options->out, options->prunes, &error);
    if (sweep == NULL || (options->uses_slurm && !slurm_run(sweep, &plan, &error))) {
        return refuse(error);
    }
    if (!options->uses_slurm) {
        local_run(sweep, plan.jobs > 0 ? plan.jobs : parallel_processors());
    }
    return sweep_finish(sweep);
}

ExitStatus command_sweep(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    g_auto(SweepOptions) options = {0};
    g_autoptr(GString) command = g_string_new(NULL);
    process_append_word(command, program_invocation_name);
    for (int i = 0; i < argc; i++) {
        process_append_word(command, argv[i]);
    }
    if (!parse_options(&argc, &argv, &options, &error)) {
        return refuse(error);
    }
    if (options.is_task) {
        return worker_run(argv[1], options.prunes, &error) ? STATUS_OK : refuse(error);
    }
    return run_sweep(argv[1], &options, command->str + 1);
}
