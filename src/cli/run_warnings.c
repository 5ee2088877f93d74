#include "cli/run_warnings.h"

#include "results/read/summary.h"
#include "scenario/node_index.h"

#include <inttypes.h>

static void warn_of_missed_members(const RunRecord *run)
{
    uint32_t broadcasts = 0;
    uint32_t most = 0;
    for (uint32_t row = 0; row < operations_count(run->operations); row++) {
        const Operation *operation = operations_in_row(run->operations, row);
        if (operation->kind == KIND_BROADCAST && operation->missed > 0) {
            broadcasts++;
            most = MAX(most, operation->missed);
        }
    }
    const bool could_acknowledge = protocol_option(run->overlay, "broadcast") != NULL &&
                                   counters_of_type(run->counters, "receipt") == 0;
    if (broadcasts > 0) {
        warn_user("broadcasts that missed members: %" PRIu32 ", by up to %" PRIu32
                  "; see the column missed of operations.csv%s",
                  broadcasts, most, could_acknowledge ? ", and try --broadcast acknowledged" : "");
    }
}

void run_warn_of_losses(const RunRecord *run, double horizon)
{
    if (run->waits_for_turn > 0) {
        warn_user("joins and departures that waited for their turn: %" PRIu32
                  ". %s cannot overlap them, and their durations include the wait",
                  run->waits_for_turn, run->overlay->name);
    }
    if (run->skipped > 0) {
        warn_user("skipped %" PRIu32 " joins or events, due after the horizon at %.15g s",
                  run->skipped, horizon);
    }
    uint32_t crashes = 0;
    uint32_t failures = 0;
    for (uint32_t row = 0; row < operations_count(run->operations); row++) {
        const Operation *operation = operations_in_row(run->operations, row);
        failures += operation->outcome == OUTCOME_FAILED;
        crashes += operation->outcome != OUTCOME_FAILED && operation->kind == KIND_CRASH;
    }
    if (crashes + failures > 0) {
        warn_user("crashed nodes: %" PRIu32 ", failed operations: %" PRIu32 "; see operations.csv",
                  crashes, failures);
    }
    warn_of_missed_members(run);
}

void run_warn_of_late_rejoins(const Scenario *scenario, const char *path)
{
    g_auto(NodeIndex) index = {0};
    const EventSpec *first = NULL;
    uint32_t count = 0;
    for (guint i = 0; i < scenario->events->len; i++) {
        const EventSpec *event = &g_array_index(scenario->events, EventSpec, i);
        if (event->kind != KIND_REJOIN || event->time > scenario->horizon) {
            continue;
        }
        index = index.nodes != NULL ? index : node_index_new(scenario);
        const double deadline = node_index_find(&index, event->node)->deadline;
        if (deadline < event->time) {
            first = count++ == 0 ? event : first;
        }
    }
    if (first != NULL) {
        warn_user("%s:%" PRIu32 ": node %" PRIu64 " rejoins past its deadline, so that deadline "
                  "will not remove it; such rejoins in all: %" PRIu32,
                  path, first->line, first->node, count);
    }
}

void run_warn_of_overrun(const json_t *summary, double asked_interval)
{
    g_autofree char *overrun = summary_tell_long_overrun(summary);
    if (overrun != NULL) {
        warn_user("%s", overrun);
    }
    const double interval = json_number_value(json_object_get(summary, "interval"));
    if (interval > asked_interval) {
        warn_user("the run went on for too many slots, so those of series.csv last %.15g s",
                  interval);
    }
}

void run_suggest_remedy(const RunRecord *run)
{
    if (run->was_stopped) {
        warn_user("--settle stopped the run, which is judged as it stood; a longer one may end "
                  "valid");
    }
    const bool had_trouble = run->had_faults || counters_lost(run->counters) > 0;
    const char *remedy = had_trouble ? settings_remedy(run->settings) : NULL;
    if (remedy != NULL) {
        warn_user("nodes crashed or messages were lost; %s", remedy);
    }
}
