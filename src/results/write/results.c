#include "results/write/results.h"

#include "base/output.h"
#include "results/read/summary.h"
#include "results/write/operations_csv.h"

#include <math.h>

static json_t *summarise(const RunRecord *run, const Verdict *verdict, json_t *parameters)
{
    const Counters *counters = run->counters;
    assert(run->seed <= INT64_MAX);
    run->overlay->describe(run->settings, parameters);
    json_t *summary = json_pack("{si ss sI sO sI sI sI sf sb ss sI}", "format", RESULT_FORMAT,
                                "protocol", run->overlay->name, "seed", (json_int_t)run->seed,
                                "parameters", parameters, "nodes", (json_int_t)run->census->count,
                                "messages", (json_int_t)counters_messages(counters), "bytes",
                                (json_int_t)counters_bytes(counters), "simulated_seconds",
                                counters_last_seconds(counters), "valid", verdict->fault_count == 0,
                                "version", RINGTREE_VERSION, "skipped", (json_int_t)run->skipped);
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

json_t *results_write(const RunRecord *run, const Verdict *verdict, json_t *parameters,
                      const char *folder, GError **error)
{
    json_auto_t *summary = summarise(run, verdict, parameters);
    if (run->overlay->has_timeouts) {
        json_object_set_new(summary, "stale", json_integer((json_int_t)verdict->stale));
    }
    const bool is_written = operations_csv_write(run, folder, error) &&
                            counters_write(run->counters, folder, error) &&
                            run->overlay->write(run->settings, run->census, folder, summary, error);
    json_object_update(summary, run->origin);
    return is_written && write_summary(summary, folder, error) ? json_incref(summary) : NULL;
}
