#include "explore/explorer.h"

#include "explore/audit.h"
#include "explore/workload.h"
#include "sim/observer.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    FILE *log;
    World *world;
    RunProgress *progress;
    Verdict *verdict;
    bool had_random_loss;
    bool had_dead_sender;
} Watch;

/* Schedules are tiny, so this many messages can only be a livelock. */
static const uint64_t MOST_MESSAGES = 1000000;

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
    Watch *watch = context;
    const WorldPlan *plan = world_plan(watch->world);
    watch->had_random_loss |= passage->fate == FATE_RANDOM_LOSS;
    watch->had_dead_sender |=
        passage->fate == FATE_DEAD_SENDER || passage->fate == FATE_FAILED_LINK;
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
    if (++watch->progress->messages > MOST_MESSAGES) {
        fprintf(stderr, "livelock: still going after %" PRIu64 " messages\n", MOST_MESSAGES);
        abort();
    }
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
    fflush(log);
}

/*
 * As --loss does, steady loss raises the default of --tries. A run may take a live node for dead
 * once in a million requests, which a long hunt would meet. Here it is once in a billion.
 */
static void expect_steady_loss(const Schedule *schedule, ProtocolSettings *settings)
{
    for (uint32_t i = 0; i < schedule->injections->len; i++) {
        const Injection *injection = schedule_injection(schedule, i);
        if (injection->kind == INJECT_LOSS && isinf(injection->end)) {
            const double silence = 1 - pow(1 - injection->probability, 2);
            settings_expect_loss(settings, 1 - sqrt(1 - pow(silence, 2.0 / 3)));
        }
    }
}

void explore_run(const Schedule *schedule, FILE *log, RunProgress *progress, Verdict *verdict)
{
    const Protocol *protocol = schedule->protocol;
    *progress = (RunProgress){0};
    if (log != NULL) {
        g_autofree char *text = schedule_format(schedule);
        fputs(text, log);
        fflush(log);
    }
    g_autofree ProtocolSettings *settings = settings_parse(protocol, schedule->options, NULL);
    assert(settings != NULL && schedule->injections->len <= MOST_INJECTIONS);
    expect_steady_loss(schedule, settings);
    g_autoptr(World) world = world_new(&(WorldPlan){protocol, settings, schedule->scenario,
                                                    schedule->seed, .skips_healing = true});
    Watch watch = {log, world, progress, .verdict = verdict};
    world_observe(world, (Observer){&watch, .arrived = watch_message, .lost = watch_message});
    memory_run_with_faults(world, 1, (const Injection *)schedule->injections->data,
                           schedule->injections->len, progress->victims);
    if (log != NULL) {
        log_outcomes(log, world_operations(world));
    }
    world_check(world, verdict);
    const Inspection *inspection = world_inspection(world);
    if (protocol->draw_workload == NULL) {
        /* A leaver that dies in its last handler has no crash to show for the messages lost. */
        audit_usual_workload(
            schedule, inspection,
            watch.had_random_loss || (watch.had_dead_sender && inspection->had_losses), verdict);
    }
    if (protocol->audit != NULL) {
        protocol->audit(settings->own, inspection, verdict);
    }
}

uint64_t explore_seed(const Protocol *protocol, uint64_t seed, bool has_faults, Verdict *verdict)
{
    g_autoptr(Schedule) schedule = workload_draw(protocol, seed, has_faults);
    RunProgress progress;
    explore_run(schedule, NULL, &progress, verdict);
    return progress.messages;
}
