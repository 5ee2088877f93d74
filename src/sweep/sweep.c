#include "sweep/sweep.h"

#include "base/files.h"
#include "base/text.h"
#include "sweep/fingerprint.h"
#include "sweep/tables.h"
#include "sweep/worker.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* Marks the folder as ours, and keeps a second sweep out of it. */
#define MARKER_FILE ".ringtree-sweep"

static void free_run(void *data)
{
    Run *run = data;
    g_free(run->fingerprint);
    g_free(run->folder);
    outcome_clear(&run->outcome);
    g_free(run);
}

static bool plan_runs(Sweep *sweep, GError **error)
{
    g_autoptr(GHashTable) cache = fingerprint_cache_new();
    for (guint i = 0; i < sweep->experiment->points->len; i++) {
        const Point *point = sweep->experiment->points->pdata[i];
        for (guint round = 0; round < point->tasks->len; round++) {
            Run *run = g_new(Run, 1);
            *run = (Run){.point = point, .task = point->tasks->pdata[round], .round = round};
            g_ptr_array_add(sweep->runs, run);
            run->fingerprint = fingerprint_task(run->task, cache, error);
            if (run->fingerprint == NULL) {
                return false;
            }
            run->folder = g_build_filename(sweep->folder, SWEEP_RUNS, run->fingerprint, NULL);
        }
    }
    return true;
}

static bool claim_folder(Sweep *sweep, const char *shown, GError **error)
{
    g_autoptr(GDir) entries = g_dir_open(sweep->folder, 0, NULL);
    if (entries != NULL && g_dir_read_name(entries) != NULL &&
        !files_exist(sweep->folder, MARKER_FILE)) {
        return fail_at(error, shown, 0, "is not empty and holds no sweep; choose another --out");
    }
    if (!files_make_folder(shown, error)) {
        return false;
    }
    sweep->lock = files_lock(sweep->folder, MARKER_FILE, false);
    if (sweep->lock < 0 && errno == EWOULDBLOCK) {
        return fail_at(error, shown, 0, "another sweep is at work there; wait for it to end");
    }
    return sweep->lock >= 0 || fail_at(error, shown, 0, "cannot be written: %s", g_strerror(errno));
}

static int compare_rounds(const void *left, const void *right)
{
    const Run *first = *(Run *const *)left;
    const Run *second = *(Run *const *)right;
    return (first->round > second->round) - (first->round < second->round);
}

/* The runs that an earlier sweep simulated with another [measure] from. */
typedef struct {
    GStrv folders; /* Sorted, so that those of one simulation are neighbours. */
    guint count;
    guint reused;
    guint unusable;
} EarlierRuns;

static bool measure_again(Run *run, EarlierRuns *earlier)
{
    guint first = 0;
    for (guint end = earlier->count; first < end;) {
        const guint middle = (first + end) / 2;
        const bool is_before =
            strncmp(earlier->folders[middle], run->fingerprint, SIMULATION_DIGITS) < 0;
        *(is_before ? &first : &end) = middle + is_before;
    }
    bool was_simulated = false;
    for (char **name = earlier->folders + first;
         *name != NULL && strncmp(*name, run->fingerprint, SIMULATION_DIGITS) == 0; name++) {
        if (g_str_equal(*name, run->fingerprint)) {
            continue;
        }
        if (worker_measure_again(run->task, run->folder, *name)) {
            run->outcome = outcome_read(run->folder);
            earlier->reused++;
            return true;
        }
        g_autofree char *folder = g_build_filename(run->folder, "..", *name, NULL);
        g_auto(RunOutcome) outcome = outcome_read(folder);
        was_simulated |= outcome.metrics != NULL;
    }
    earlier->unusable += was_simulated;
    return false;
}

static void tell_of_earlier_runs(const EarlierRuns *earlier)
{
    if (earlier->reused > 0) {
        fprintf(stderr, "Measured from a new time, without simulating again: %u of the runs\n",
                earlier->reused);
    }
    if (earlier->unusable > 0) {
        fprintf(stderr,
                "The new [measure] from must simulate %u of the runs again: their results were "
                "pruned, it is no multiple of their interval, or it takes in other broadcasts\n",
                earlier->unusable);
    }
}

static bool prepare_pending(Sweep *sweep, GError **error)
{
    g_autofree char *runs = g_build_filename(sweep->folder, SWEEP_RUNS, NULL);
    g_auto(GStrv) folders = files_list(runs);
    EarlierRuns earlier = {folders, .count = g_strv_length(folders)};
    for (guint i = 0; i < sweep->runs->len; i++) {
        Run *run = sweep->runs->pdata[i];
        run->outcome = outcome_read(run->folder);
        if (run->outcome.status == RUN_OK || run->outcome.status == RUN_INVALID) {
            continue;
        }
        if (run->outcome.status == RUN_FAILED) {
            outcome_forget(run->folder);
        }
        outcome_clear(&run->outcome);
        run->outcome.status = RUN_PENDING;
        if (!files_make_folder(run->folder, error) || !task_save(run->task, run->folder, error)) {
            return false;
        }
        if (!measure_again(run, &earlier)) {
            g_ptr_array_add(sweep->pending, run);
        }
    }
    tell_of_earlier_runs(&earlier);
    /* Every point once before any twice: the pace so far then predicts the time left. */
    g_ptr_array_sort(sweep->pending, compare_rounds);
    return true;
}

Sweep *sweep_open(const Experiment *experiment, const char *folder, bool prunes, GError **error)
{
    g_autoptr(Sweep) sweep = g_new(Sweep, 1);
    *sweep = (Sweep){.experiment = experiment,
                     .folder = g_canonicalize_filename(folder, NULL),
                     .prunes = prunes,
                     .lock = -1,
                     .runs = g_ptr_array_new_with_free_func(free_run),
                     .pending = g_ptr_array_new(),
                     .progress = {.terminal = -1}};
    if (!plan_runs(sweep, error) || !claim_folder(sweep, folder, error) ||
        !prepare_pending(sweep, error)) {
        return NULL;
    }
    fprintf(stderr, "%u run%s: %u already done, %u to do\n", sweep->runs->len,
            plural(sweep->runs->len), sweep->runs->len - sweep->pending->len, sweep->pending->len);
    sweep->progress = progress_start("runs");
    return g_steal_pointer(&sweep);
}

void sweep_free(Sweep *sweep)
{
    progress_end(&sweep->progress);
    if (sweep->lock >= 0) {
        close(sweep->lock);
    }
    g_ptr_array_unref(sweep->pending);
    g_ptr_array_unref(sweep->runs);
    g_free(sweep->folder);
    g_free(sweep);
}

/* A log file gets a line for each run in place of the bar. */
static void show_progress(Sweep *sweep, const Run *run)
{
    const guint total = sweep->pending->len;
    progress_update(&sweep->progress, sweep->finished, total);
    if (sweep->progress.terminal >= 0) {
        return;
    }
    const double elapsed =
        (double)(g_get_monotonic_time() - sweep->progress.started_microseconds) / G_USEC_PER_SEC;
    g_autofree char *name = experiment_describe(sweep->experiment, run->point, run->task);
    fprintf(stderr, "[%u/%u] %s: %s; about %.0f s left\n", sweep->finished, total, name,
            run_status_name(run->outcome.status),
            elapsed / sweep->finished * (total - sweep->finished));
}

void sweep_collect(Sweep *sweep, Run *run, const char *excuse)
{
    if (run->outcome.status != RUN_PENDING) {
        return;
    }
    outcome_clear(&run->outcome);
    run->outcome = outcome_read(run->folder);
    if (run->outcome.status == RUN_PENDING && excuse != NULL) {
        outcome_clear(&run->outcome);
        run->outcome = (RunOutcome){.status = RUN_FAILED, .reason = g_strdup(excuse)};
    }
    if (run->outcome.status != RUN_PENDING) {
        sweep->finished++;
        show_progress(sweep, run);
    }
}

static guint report_failures(const Sweep *sweep)
{
    guint failures = 0;
    for (guint i = 0; i < sweep->runs->len; i++) {
        const Run *run = sweep->runs->pdata[i];
        if (run->outcome.status != RUN_OK) {
            g_autofree char *name = experiment_describe(sweep->experiment, run->point, run->task);
            fprintf(stderr, "ringtree: %s: %s: %s (see %s)\n", name,
                    run_status_name(run->outcome.status), run->outcome.reason, run->folder);
            failures++;
        }
    }
    return failures;
}

static guint count_invalid(const Sweep *sweep)
{
    guint count = 0;
    for (guint i = 0; i < sweep->runs->len; i++) {
        count += ((const Run *)sweep->runs->pdata[i])->outcome.status == RUN_INVALID;
    }
    return count;
}

/* A run that is ok may have them too. */
static void tell_of_outcomes(const Sweep *sweep)
{
    double failed = 0;
    double wrong = 0;
    for (guint i = 0; i < sweep->runs->len; i++) {
        const json_t *metrics = ((const Run *)sweep->runs->pdata[i])->outcome.metrics;
        failed += json_number_value(json_object_get(metrics, "operation_failed"));
        wrong += json_number_value(json_object_get(metrics, "operation_wrong"));
    }
    if (failed + wrong > 0) {
        fprintf(stderr,
                "Operations that failed, and are left out of the means: %.0f; that gave a wrong "
                "answer: %.0f\n",
                failed, wrong);
    }
}

ExitStatus sweep_finish(Sweep *sweep)
{
    progress_end(&sweep->progress);
    const guint failures = report_failures(sweep);
    g_autoptr(GError) error = NULL;
    if (!tables_write(sweep, &error)) {
        return refuse(error);
    }
    tell_of_outcomes(sweep);
    const guint invalid = count_invalid(sweep);
    fprintf(stderr, "%u of %u %s in the means", sweep->runs->len - failures, sweep->runs->len,
            sweep->runs->len == 1 ? "run is ok and counts" : "runs are ok and count");
    if (invalid > 0) {
        fprintf(stderr, ", as do the %u that are invalid", invalid);
    }
    fprintf(stderr, "; see runs.csv and means.csv in %s\n", sweep->folder);
    return failures == 0 ? STATUS_OK : STATUS_BROKEN;
}
