#include "measure/results.h"

#include "base/output.h"

#include <errno.h>

static const char SUMMARY_NAME[] = "summary.json";

static json_t *summarise(World *world, const Verdict *verdict, json_t *parameters)
{
    const WorldPlan *plan = world_plan(world);
    const Counters *counters = world_counters(world);
    assert(plan->seed <= INT64_MAX);
    plan->overlay->describe(plan->settings, parameters);
    json_t *summary = json_pack(
        "{si ss sI sO sI sI sI sf sb ss sI}", "format", RESULT_FORMAT, "protocol",
        plan->overlay->name, "seed", (json_int_t)plan->seed, "parameters", parameters, "nodes",
        (json_int_t)world_census(world)->count, "messages", (json_int_t)counters_messages(counters),
        "bytes", (json_int_t)counters_bytes(counters), "simulated_seconds",
        counters_last_seconds(counters), "valid", verdict->fault_count == 0, "version",
        RINGTREE_VERSION, "skipped", (json_int_t)world_skipped(world));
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

json_t *results_write(World *world, const Verdict *verdict, json_t *parameters, const char *folder,
                      GError **error)
{
    const WorldPlan *plan = world_plan(world);
    json_auto_t *summary = summarise(world, verdict, parameters);
    if (plan->overlay->has_timeouts) {
        json_object_set_new(summary, "stale", json_integer((json_int_t)verdict->stale));
    }
    const bool is_written =
        operations_write(world_operations(world), folder, error) &&
        counters_write(world_counters(world), folder, error) &&
        plan->overlay->write(plan->settings, world_census(world), folder, summary, error) &&
        write_summary(summary, folder, error);
    return is_written ? json_incref(summary) : NULL;
}

json_t *results_read_summary(const char *folder, GError **error)
{
    g_autofree char *path = g_build_filename(folder, SUMMARY_NAME, NULL);
    FILE *file = fopen(path, "r");
    if (file == NULL) {
        fail_at(error, path, 0, "cannot be read: %s; name a folder that 'ringtree run' wrote",
                g_strerror(errno));
        return NULL;
    }
    json_error_t cause;
    json_auto_t *summary = json_loadf(file, 0, &cause);
    fclose(file);
    const json_int_t format = json_integer_value(json_object_get(summary, "format"));
    if (summary == NULL) {
        fail_at(error, path, (uint64_t)MAX(cause.line, 0),
                "is not JSON: %s; run the simulation again", cause.text);
    } else if (format < 1 || !json_is_string(json_object_get(summary, "protocol"))) {
        fail_at(error, path, 0,
                "lacks a format or a protocol; name a folder that 'ringtree run' wrote");
    } else if (format > RESULT_FORMAT) {
        fail_at(error, path, 0,
                "has format %lld, but this ringtree reads up to %d; upgrade ringtree",
                (long long)format, RESULT_FORMAT);
    } else {
        return json_incref(summary);
    }
    return NULL;
}
