#include "results/write/results.h"

#include "base/output.h"
#include "base/parallel.h"
#include "results/read/summary.h"
#include "results/views.h"
#include "results/write/operations_csv.h"
#include "results/write/own.h"

#include <math.h>

static json_t *describe_window(const RunRecord *run)
{
    const Totals window = series_window(run->series);
    return json_pack("{sf sf sI sI sI sf sI sI sI}", "from", run->measure_from_seconds, "to",
                     run->horizon, "messages", (json_int_t)window.messages, "bytes",
                     (json_int_t)window.bytes, "maintenance_messages",
                     (json_int_t)window.maintenance, "node_seconds", window.node_seconds,
                     "repair_messages", (json_int_t)window.repair, "remote_messages",
                     (json_int_t)window.remote, "carried_bytes", (json_int_t)window.carried_bytes);
}

static json_t *describe_outcomes(const Operations *operations)
{
    struct {
        json_int_t count, failed, missing, wrong;
    } kinds[KIND_COUNT] = {0};
    for (OperationId id = 0; id < operations_count(operations); id++) {
        const Operation *operation = operations_at(operations, id);
        kinds[operation->kind].count++;
        kinds[operation->kind].failed += operation->outcome == OUTCOME_FAILED;
        kinds[operation->kind].missing += operation->outcome == OUTCOME_MISSING;
        kinds[operation->kind].wrong += operation_is_wrong(operation);
    }
    json_t *outcomes = json_object();
    for (OperationKind kind = 0; kind < KIND_COUNT; kind++) {
        if (kinds[kind].count > 0) {
            json_object_set_new(outcomes, kind_name(kind),
                                json_pack("{sI sI sI sI}", "count", kinds[kind].count, "failed",
                                          kinds[kind].failed, "missing", kinds[kind].missing,
                                          "wrong", kinds[kind].wrong));
        }
    }
    return outcomes;
}

static json_t *describe_measures(const RunRecord *run)
{
    const Timeouts timeouts = counters_timeouts(run->counters);
    return json_pack("{so so s{sI sI} sI sI sf sb}", "window", describe_window(run), "outcomes",
                     describe_outcomes(run->operations), "timeouts", "count",
                     (json_int_t)timeouts.count, "on_live_nodes",
                     (json_int_t)timeouts.on_live_nodes, "lost",
                     (json_int_t)counters_lost(run->counters), "overrun_messages",
                     (json_int_t)series_overrun(run->series), "interval",
                     series_interval(run->series), "stopped", run->was_stopped);
}

static json_t *summarise(const RunRecord *run, const Verdict *verdict, json_t *parameters)
{
    const Counters *counters = run->counters;
    assert(run->seed <= INT64_MAX);
    settings_describe(run->settings, parameters);
    json_t *summary =
        json_pack("{si ss sI sO sI sI sI sf sb ss sI}", "format", RESULT_FORMAT, "protocol",
                  run->overlay->name, "seed", (json_int_t)run->seed, "parameters", parameters,
                  "nodes", (json_int_t)run->inspection->members.count, "messages",
                  (json_int_t)counters_messages(counters), "bytes",
                  (json_int_t)counters_totals(counters, 0).bytes, "simulated_seconds",
                  counters_last_seconds(counters), "valid", verdict->fault_count == 0, "version",
                  RINGTREE_VERSION, "skipped", (json_int_t)run->skipped);
    json_object_set_new(summary, "latency_factor", json_real(run->latency_factor));
    if (run->had_faults) {
        json_object_set_new(summary, "healing_seconds",
                            isnan(run->healing_seconds) || verdict->fault_count > 0
                                ? json_null()
                                : json_real(run->healing_seconds));
    }
    if (verdict->fault_count > 0) {
        json_t *faults = json_array();
        for (guint i = 0; i < verdict->faults->len; i++) {
            json_array_append_new(faults, json_string(verdict->faults->pdata[i]));
        }
        json_object_set_new(summary, "fault_count", json_integer((json_int_t)verdict->fault_count));
        json_object_set_new(summary, "faults", faults);
    }
    return summary;
}

/* One field a line. Jansson cannot give a time its nine decimals, so we print top-level reals. */
static bool write_summary(json_t *summary, const char *folder, GError **error)
{
    FILE *file = output_open(folder, SUMMARY_NAME, error);
    if (file == NULL) {
        return false;
    }
    const char *separator = "{\n";
    for (void *field = json_object_iter(summary); field != NULL;
         field = json_object_iter_next(summary, field)) {
        const json_t *value = json_object_iter_value(field);
        fprintf(file, "%s  \"%s\": ", separator, json_object_iter_key(field));
        if (json_is_real(value)) {
            fprintf(file, "%.9f", json_real_value(value));
        } else {
            json_dumpf(value, file, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
        }
        separator = ",\n";
    }
    fputs("\n}\n", file);
    return output_close(file, SUMMARY_NAME, error);
}

/* What a large run spends its last seconds on. Each job has its own fields to fill in. */
typedef struct {
    const RunRecord *run;
    const char *folder;
    Verdict *verdict;
    json_t *of_tables; /* For the summary. */
    GError *errors[3];
} Writing;

static void write_tables(void *context)
{
    Writing *writing = context;
    const RunRecord *run = writing->run;
    run->views->write(run->inspection, writing->folder, writing->of_tables, &writing->errors[0]);
}

static void check_tables(void *context)
{
    Writing *writing = context;
    inspection_check(writing->run->inspection, writing->verdict);
    if (!writing->run->views->writes_during_check) {
        write_tables(writing);
    }
}

static void write_tables_meanwhile(void *context)
{
    if (((const Writing *)context)->run->views->writes_during_check) {
        write_tables(context);
    }
}

static void write_operations(void *context)
{
    Writing *writing = context;
    operations_csv_write(writing->run, writing->folder, &writing->errors[1]);
}

static void write_counts(void *context)
{
    Writing *writing = context;
    counters_write(writing->run->counters, writing->folder, &writing->errors[2]);
}

static bool check_and_write(Writing *writing, GError **error)
{
    const Job jobs[] = {{check_tables, writing},
                        {write_operations, writing},
                        {write_tables_meanwhile, writing},
                        {write_counts, writing}};
    parallel_run_all(jobs, G_N_ELEMENTS(jobs));
    bool is_written = true;
    for (size_t i = 0; i < G_N_ELEMENTS(writing->errors); i++) {
        if (writing->errors[i] != NULL) {
            g_propagate_error(is_written ? error : NULL, writing->errors[i]);
            is_written = false;
        }
    }
    return is_written;
}

json_t *results_write(const RunRecord *run, Verdict *verdict, json_t *parameters,
                      const char *folder, GError **error)
{
    json_auto_t *of_tables = json_object();
    if (!check_and_write(&(Writing){run, folder, verdict, .of_tables = of_tables}, error)) {
        return NULL;
    }
    json_auto_t *summary = summarise(run, verdict, parameters);
    if (!run->overlay->waits_forever) {
        json_object_set_new(summary, "stale", json_integer((json_int_t)verdict->stale));
        json_object_set_new(summary, "crashed", json_integer(run->inspection->crashed.count));
    }
    json_object_update(summary, of_tables);
    const bool is_written =
        series_write(run->series, folder, error) && own_results_write(run, folder, summary, error);
    json_object_update_new(summary, describe_measures(run));
    if (run->deliveries != NULL) {
        json_object_set(summary, "deliveries", run->deliveries);
    }
    json_object_update(summary, run->origin);
    return is_written && write_summary(summary, folder, error) ? json_incref(summary) : NULL;
}
