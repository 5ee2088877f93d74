#include "base/parallel.h"
#include "base/result_folder.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/run_failure.h"
#include "cli/run_help.h"
#include "cli/run_memory.h"
#include "cli/run_options.h"
#include "cli/run_origin.h"
#include "cli/run_supervisor.h"
#include "cli/run_warnings.h"
#include "net/simulate.h"
#include "overlays/registry.h"
#include "results/read/summary.h"
#include "results/views.h"
#include "results/write/changes.h"
#include "results/write/deliveries.h"
#include "results/write/results.h"
#include "results/write/trace.h"
#include "scenario/events.h"

#include <inttypes.h>
#include <malloc.h>
#include <math.h>
#include <stdio.h>

typedef struct {
    const RunOptions *options;
    const Scenario *scenario;
    const ResultFolder *folder;
    const char *platform_copy;
    const PlatformNotes *notes;
    Progress progress;
} Simulation;

static char **simgrid_arguments(const RunOptions *options)
{
    char **arguments = g_new0(char *, 3);
    char **next = arguments;
    if (options->simgrid_configuration != NULL) {
        *next++ = g_strconcat("--cfg=", options->simgrid_configuration, NULL);
    }
    if (options->simgrid_logging != NULL) {
        *next = g_strconcat("--log=", options->simgrid_logging, NULL);
    }
    return arguments;
}

static void suspect_setting(const PlatformSetting *setting)
{
    supervisor_suspect(setting);
}

static bool run_on_simgrid(Simulation *simulation, World *world, GError **error)
{
    const RunOptions *options = simulation->options;
    g_auto(GStrv) arguments = simgrid_arguments(options);
    const PlatformPlan plan = {.network = options->network,
                               .path = simulation->platform_copy,
                               .notes = simulation->notes,
                               .arguments = (const char *const *)arguments,
                               .message_bytes = options->message_bytes,
                               .request_flops = options->flops,
                               .suspect = suspect_setting};
    const bool has_run = simgrid_simulate(world, &plan, &simulation->progress, error);
    progress_end(&simulation->progress);
    return has_run;
}

static bool run_and_trace(Simulation *simulation, World *world, GError **error)
{
    if (!simulation->options->wants_trace) {
        return run_on_simgrid(simulation, world, error);
    }
    Trace *trace = trace_open(simulation->folder->draft, simulation->scenario, error);
    if (trace == NULL) {
        return false;
    }
    ChangeLog *changes = changes_open(simulation->folder->draft, simulation->scenario->nodes->len,
                                      registry_views(simulation->options->overlay)->row, error);
    if (changes == NULL) {
        return false;
    }
    world_observe(world, trace_observer(trace));
    world_observe(world, changes_observer(changes));
    return run_on_simgrid(simulation, world, error) && changes_close(changes, error) &&
           trace_close(trace, world_operations(world), error);
}

/* Runs in the child, which leaves without freeing the world. */
static ExitStatus simulate(void *context, GError **error)
{
    Simulation *simulation = context;
    const RunOptions *options = simulation->options;
    const double horizon = simulation->scenario->horizon;
    const WorldPlan plan = {options->overlay,
                            options->overlay_settings,
                            simulation->scenario,
                            options->seed,
                            options->loss,
                            .deadlines_crash = options->departures == DEPARTURES_CRASH,
                            .has_settle_limit = !isnan(options->settle),
                            .settle_seconds = options->settle,
                            .measure_from_seconds = options->measure_from,
                            .message_bytes = options->message_bytes};
    if (options->network != NETWORK_SIMGRID) {
        run_memory_prepare(simulation->scenario);
    }
    World *world = world_new(&plan);
    TimeSeries *series = series_new(world, options->interval);
    Deliveries *deliveries = deliveries_open(
        options->wants_deliveries ? simulation->folder->draft : NULL, options->measure_from, error);
    if (deliveries == NULL) {
        return STATUS_REFUSED;
    }
    world_observe(world, deliveries_observer(deliveries));
    json_auto_t *figures = NULL;
    if (!run_and_trace(simulation, world, error) ||
        !deliveries_close(deliveries, &figures, error)) {
        return STATUS_REFUSED;
    }
    g_auto(Verdict) verdict = {0};
    world_check_operations(world, &verdict);
    RunRecord record = world_record(world);
    record.series = series;
    record.deliveries = figures;
    record.latency_factor = simgrid_latency_factor();
    record.views = registry_views(record.overlay);
    record.origin = run_origin_describe(options);
    const json_t *summary = results_write(&record, &verdict, run_options_describe(options, horizon),
                                          simulation->folder->draft, error);
    if (summary == NULL) {
        g_prefix_error(error, "%s: ", options->out);
        return STATUS_REFUSED;
    }
    run_warn_of_losses(&record, horizon);
    run_warn_of_overrun(summary, options->interval);
    if (verdict.fault_count > 0) {
        verdict_print(&verdict);
        run_suggest_remedy(&record);
        return STATUS_BROKEN;
    }
    return STATUS_OK;
}

static void print_summary(const char *folder, const OverlayViews *views)
{
    json_auto_t *summary = summary_read(folder, NULL);
    const json_int_t nodes = json_integer_value(json_object_get(summary, "nodes"));
    const json_int_t messages = json_integer_value(json_object_get(summary, "messages"));
    fprintf(stderr, "%s: %lld node%s", json_string_value(json_object_get(summary, "protocol")),
            nodes, plural((uint64_t)nodes));
    if (views != NULL && views->headline != NULL) {
        fprintf(stderr, ", %s %lld", views->headline,
                json_integer_value(json_object_get(summary, views->headline)));
    }
    fprintf(stderr, ", %lld message%s, %lld bytes, %.3f simulated seconds, %s\n", messages,
            plural((uint64_t)messages), json_integer_value(json_object_get(summary, "bytes")),
            json_number_value(json_object_get(summary, "simulated_seconds")),
            json_is_true(json_object_get(summary, "valid")) ? "valid" : "NOT VALID");
    char *const lines[] = {summary_tell_window(summary), summary_tell_carried_bytes(summary),
                           summary_tell_outcomes(summary), summary_tell_live_timeouts(summary)};
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        if (lines[i] != NULL) {
            fprintf(stderr, "%s\n", lines[i]);
        }
        g_free(lines[i]);
    }
    fprintf(stderr, "Results in %s\n", folder);
}

static ExitStatus supervise_simulation(Simulation *simulation, GError **error)
{
    simulation->progress =
        simulation->options->is_quiet ? (Progress){.terminal = -1} : progress_start("operations");
    g_autoptr(GError) failure = NULL;
    const ExitStatus status = supervise(simulate, simulation, &failure);
    progress_end(&simulation->progress);
    if (failure != NULL &&
        (failure->code == FAILURE_FROM_SIMGRID || failure->code == FAILURE_BY_ABORT)) {
        const FailureScene scene = {simulation->options, simulation->notes,
                                    supervisor_last_suspect(), simulation->folder->staging->folder};
        fail_as_simgrid(error, failure->message, &scene);
    } else if (failure != NULL) {
        g_propagate_error(error, g_steal_pointer(&failure));
    }
    return status;
}

/* Takes the platform, to free it before SimGrid builds its own. */
static ExitStatus produce_result(const RunOptions *options, Platform *platform,
                                 const Scenario *scenario, GError **error)
{
    g_autoptr(ResultFolder) folder = result_folder_open(options->out, error);
    g_autofree char *copy =
        folder != NULL ? platform_copy_write(&platform->copy, folder->staging->folder, error)
                       : NULL;
    g_autoptr(PlatformNotes) notes = g_steal_pointer(&platform->notes);
    platform_free(platform);
    malloc_trim(0);
    if (copy == NULL) {
        return STATUS_REFUSED;
    }
    Simulation simulation = {options, scenario, folder, copy, notes, {0}};
    const ExitStatus status = supervise_simulation(&simulation, error);
    if (status == STATUS_REFUSED || !result_folder_commit(folder, error)) {
        return STATUS_REFUSED;
    }
    if (!options->is_quiet) {
        print_summary(options->out, registry_views(options->overlay));
    }
    return status;
}

typedef struct {
    const RunOptions *options;
    const Platform *platform;
    const ScenarioRules *rules;
    NodeIndex *index;
    GError **error;
    Scenario *scenario;
    bool is_placed;
} NodeReading;

static void read_nodes(void *context)
{
    NodeReading *reading = context;
    const RunOptions *options = reading->options;
    reading->scenario = deployment_read(options->deployment, &options->timing, reading->rules,
                                        reading->index, reading->error);
    reading->is_placed =
        reading->scenario != NULL &&
        run_options_check_horizon(options, reading->scenario->horizon, reading->error) &&
        platform_check_placement(reading->platform, options->deployment, reading->scenario,
                                 reading->error);
}

static void read_events(void *file)
{
    events_file_read(file);
}

static Scenario *read_scenario(const RunOptions *options, const Platform *platform, GError **error)
{
    ScenarioRules rules = settings_rules(options->overlay_settings);
    rules.deadlines_crash = options->departures == DEPARTURES_CRASH;
    g_auto(NodeIndex) index = {0};
    NodeReading reading = {options, platform, &rules, &index, .error = error};
    g_autoptr(EventsFile) events =
        options->events != NULL ? events_file_new(options->events, &rules) : NULL;
    if (events != NULL) {
        parallel_run((Job){read_nodes, &reading}, (Job){read_events, events});
    } else {
        read_nodes(&reading);
    }
    g_autoptr(Scenario) scenario = reading.scenario;
    if (!reading.is_placed ||
        (events != NULL && !events_file_hand_over(events, &index, scenario, error)) ||
        !run_memory_check(platform, options, scenario, error)) {
        return NULL;
    }
    return g_steal_pointer(&scenario);
}

ExitStatus command_run(int argc, char **argv)
{
    run_help_if_asked(argc, argv);
    g_autoptr(GError) error = NULL;
    g_autoptr(RunOptions) options = run_options_parse(argc, argv, &error);
    g_autoptr(Platform) platform =
        options != NULL ? platform_read(options->platform, options->simgrid_configuration, &error)
                        : NULL;
    g_autoptr(Scenario) scenario =
        platform != NULL ? read_scenario(options, platform, &error) : NULL;
    if (scenario == NULL) {
        return refuse(error);
    }
    run_options_warn(options);
    run_warn_of_late_rejoins(scenario, options->events);
    supervisor_hold_signals();
    const ExitStatus status = produce_result(options, g_steal_pointer(&platform), scenario, &error);
    if (status == STATUS_REFUSED) {
        refuse(error);
    }
    supervisor_release_signals();
    return status;
}
