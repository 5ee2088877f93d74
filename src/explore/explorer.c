#include "explore/explorer.h"

#include "base/random.h"
#include "explore/audit.h"
#include "explore/workload.h"
#include "net/memory/injector.h"
#include "net/memory/memory.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    FILE *log;
    World *world;
    Verdict *verdict;
} Watch;

/* Schedules are tiny, so this many messages can only be a livelock. */
static const uint64_t MOST_MESSAGES = 1000000;

static void log_plan(FILE *log, GHashTable *given, const Scenario *scenario)
{
    g_autoptr(GList) names = g_list_sort(g_hash_table_get_keys(given), (GCompareFunc)g_strcmp0);
    fputs("options:", log);
    for (const GList *name = names; name != NULL; name = name->next) {
        fprintf(log, " --%s %s", (const char *)name->data,
                (const char *)g_hash_table_lookup(given, name->data));
    }
    fprintf(log, " --until %g\n", scenario->horizon);
    for (guint i = 0; i < scenario->nodes->len; i++) {
        const NodeSpec *node = &g_array_index(scenario->nodes, NodeSpec, i);
        fprintf(log, "node %" PRIu64, node->id);
        if (node->is_founder) {
            fputs(" founds", log);
        } else {
            fprintf(log, " joins through %" PRIu64 " at %g", node->contact, node->start);
        }
        fprintf(log, ", deadline %g\n", node->deadline);
    }
    for (guint i = 0; i < scenario->events->len; i++) {
        const EventSpec *event = &g_array_index(scenario->events, EventSpec, i);
        fprintf(log, "event %g %" PRIu64 " %s %s\n", event->time, event->node,
                kind_name(event->kind), event->argument != NULL ? event->argument : "");
    }
}

static void log_message(const Watch *watch, const Passage *passage)
{
    const Message *message = passage->message;
    fprintf(watch->log, "%12.6f %4" PRIu64 " -> %-4" PRIu64 " %-20s ", passage->received,
            message->from, message->to, passage->type);
    if (is_background(message->cause)) {
        fputs(message->cause == REPAIR ? "(repair)" : "(maintenance)", watch->log);
    } else {
        const Operation *cause = operations_at(world_operations(watch->world), message->cause);
        fprintf(watch->log, "(%s of %" PRIu64 ")", kind_name(cause->kind), cause->node);
    }
    message_print(message, &world_plan(watch->world)->overlay->messages[message->type], watch->log);
    fputs(passage->fate == FATE_ARRIVED ? "\n" : " lost\n", watch->log);
    fflush(watch->log); /* The handler that comes next may abort. */
}

static void watch_message(void *context, const Passage *passage)
{
    const Watch *watch = context;
    const WorldPlan *plan = world_plan(watch->world);
    if (plan->overlay->invariant != NULL && passage->fate == FATE_ARRIVED &&
        watch->verdict->fault_count == 0) {
        plan->overlay->invariant(plan->settings->own, world_inspection(watch->world),
                                 watch->verdict);
        if (watch->log != NULL && watch->verdict->fault_count > 0) {
            fputs("an invariant is broken here\n", watch->log);
        }
    }
    if (watch->log != NULL) {
        log_message(watch, passage);
    }
    if (counters_messages(world_counters(watch->world)) > MOST_MESSAGES) {
        fprintf(stderr, "livelock: still going after %" PRIu64 " messages\n", MOST_MESSAGES);
        abort();
    }
}

static void log_mix(FILE *log, const FaultMix *mix)
{
    fprintf(log, "faults from %g to %g: up to %u crashes%s, loss %g, duplication %g\n", mix->start,
            mix->end, mix->crashes, mix->crashes_rejoin ? " with rejoins" : "", mix->loss,
            mix->duplication);
}

static void log_outcomes(FILE *log, const Operations *operations)
{
    for (uint32_t row = 0; row < operations_count(operations); row++) {
        const Operation *operation = operations_in_row(operations, row);
        fprintf(log, "%s of %" PRIu64 " from %.6f to %.6f: %s %s\n", kind_name(operation->kind),
                operation->node, operation->start, operation->end,
                operation->has_ended ? operations_outcome_name(operation->outcome) : "unfinished",
                operation->result != NULL ? operation->result : "");
    }
}

static uint64_t explore(const Protocol *overlay, uint64_t seed, bool has_faults, FILE *log,
                        Verdict *verdict)
{
    g_autoptr(GRand) random = random_stream(seed, "workload");
    g_autoptr(GHashTable) given = settings_given_new();
    g_autoptr(Scenario) scenario = scenario_new();
    FaultMix mix = {0};
    if (has_faults) {
        mix = injector_draw_mix(random);
        workload_draw(overlay, random, given, scenario, &mix);
        assert(mix.start <= mix.end && mix.end <= scenario->horizon);
        injector_plan_partitions(random, &mix, scenario);
    } else {
        workload_draw(overlay, random, given, scenario, NULL);
    }
    if (log != NULL) {
        log_plan(log, given, scenario);
    }
    if (log != NULL && has_faults) {
        log_mix(log, &mix);
    }
    g_autofree ProtocolSettings *settings = settings_parse(overlay, given, NULL);
    assert(settings != NULL);

    g_autoptr(World) world =
        world_new(&(WorldPlan){overlay, settings, scenario, seed, .skips_healing = true});
    Watch watch = {log, world, verdict};
    world_observe(world, (Observer){&watch, .arrived = watch_message, .lost = watch_message});
    memory_run_with_faults(world, 1, has_faults ? &mix : NULL);
    if (log != NULL) {
        log_outcomes(log, world_operations(world));
    }
    world_check(world, verdict);
    if (overlay->draw_workload == NULL) {
        audit_usual_workload(world_inspection(world), verdict);
    }
    if (overlay->audit != NULL) {
        overlay->audit(settings->own, world_inspection(world), verdict);
    }
    return counters_messages(world_counters(world));
}

uint64_t explore_schedule(const Protocol *overlay, uint64_t seed, FILE *log, Verdict *verdict)
{
    return explore(overlay, seed, false, log, verdict);
}

uint64_t explore_faulty_schedule(const Protocol *overlay, uint64_t seed, FILE *log,
                                 Verdict *verdict)
{
    return explore(overlay, seed, true, log, verdict);
}
