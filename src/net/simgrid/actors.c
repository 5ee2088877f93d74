#include "net/simgrid/actors.h"

#include "net/platform/boot.h"
#include "net/platform/kernel.h"
#include "net/platform/query.h"
#include "net/simgrid/clock_precision.h"
#include "net/simgrid/node_actor.h"

#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <stdio.h>
#include <xbt/config.h>

typedef struct {
    NetworkSetup *setup;
    ClockPrecision precision;
    ActorNetwork actors;
} Run;

/* SimGrid's hooks and idle actors point to it for good. */
static Run the_run;

static double now(G_GNUC_UNUSED void *context)
{
    return simgrid_get_clock();
}

static void transmit(void *run, Packet *packet)
{
    clock_precision_note(&((Run *)run)->precision, packet);
    node_actor_send(&((Run *)run)->actors, packet);
}

static void expect(G_GNUC_UNUSED void *context, double time)
{
    kernel_set_alarm(time);
}

static void retire_node_actor(void *node_actor)
{
    node_actor_retire(node_actor);
}

/* Later, since waking an actor from a handler would interrupt that handler. */
static void tell_node_actor(const ActorNetwork *actors, uint32_t node, EventAction action)
{
    event_queue_add(world_event_queue(actors->world), simgrid_get_clock(), action,
                    &actors->node_actors[node]);
    kernel_set_alarm(simgrid_get_clock());
}

static void retire(void *run, uint32_t node)
{
    tell_node_actor(&((const Run *)run)->actors, node, retire_node_actor);
}

static void revive_node_actor(void *node_actor)
{
    ((NodeActor *)node_actor)->is_retired = false;
}

static void revive(void *run, uint32_t node)
{
    tell_node_actor(&((const Run *)run)->actors, node, revive_node_actor);
}

static bool has_lost(void *run, Packet *packet)
{
    return node_actor_has_lost(&((Run *)run)->actors, packet);
}

static void on_arrival(Transfer *transfer)
{
    node_actor_arrive(&the_run.actors, transfer);
    world_show_progress(the_run.actors.world, the_run.setup->progress);
}

static void on_power_change(void *context, const_sg_host_t host)
{
    const ActorNetwork *actors = &((const Run *)context)->actors;
    const Machine *machine = platform_machine_of(host);
    for (guint i = 0; machine != NULL && i < machine->nodes->len; i++) {
        const uint32_t node = g_array_index(machine->nodes, uint32_t, i);
        if (!sg_host_is_on(host)) {
            world_power_off(actors->world, node);
            node_actor_power_off(&actors->node_actors[node]);
        } else {
            world_power_on(actors->world, node);
        }
    }
}

static void on_speed_change(void *context, const_sg_host_t host)
{
    const ActorNetwork *actors = &((const Run *)context)->actors;
    const Machine *machine = platform_machine_of(host);
    for (guint i = 0; machine != NULL && i < machine->nodes->len; i++) {
        node_actor_check_speed(&actors->node_actors[g_array_index(machine->nodes, uint32_t, i)]);
    }
}

static void on_alarm(void *context)
{
    const Run *run = context;
    EventQueue *event_queue = world_event_queue(run->actors.world);
    double time = 0;
    while (event_queue_next_time(event_queue, &time) && time <= simgrid_get_clock()) {
        event_queue_run_next(event_queue);
    }
    if (event_queue_next_time(event_queue, &time)) {
        kernel_set_alarm(time);
    }
    world_show_progress(run->actors.world, run->setup->progress);
}

static void place_node_actors(Run *run)
{
    const GArray *nodes = world_plan(run->actors.world)->scenario->nodes;
    run->actors.node_actors = g_new0(NodeActor, nodes->len);
    for (uint32_t i = nodes->len; i-- > 0;) {
        node_actor_init(&run->actors.node_actors[i], &run->actors,
                        g_array_index(nodes, NodeSpec, i).id,
                        platform_host_of(&run->setup->platform, i));
    }
}

static void report_stack_depth(const Run *run)
{
    size_t deepest = 0;
    for (uint32_t i = 0; i < world_plan(run->actors.world)->scenario->nodes->len; i++) {
        const char *top = run->actors.node_actors[i].stack_top;
        const size_t depth = top != NULL ? boot_stack_depth(top) : 0;
        deepest = MAX(deepest, depth);
    }
    printf("deepest stack: %zu of %d bytes\n", deepest,
           sg_cfg_get_int("contexts/stack-size") * 1024);
    fflush(stdout);
}

static void connect_world(Run *run)
{
    const PlatformPlan *plan = run->setup->platform.plan;
    run->actors.is_watched = boot_is_watched(plan->arguments);
    /* That solver waits for a host's speed to come back, and crashes when asked for it. */
    g_autofree char *solver = query_text("cpu/optim");
    run->actors.checks_speed = !g_str_equal(solver, "TI");
    run->actors.has_profiles = plan->notes->has_profiles;
    place_node_actors(run);
    transfers_begin(
        &(TransferPlan){on_arrival, run->actors.is_watched, plan->notes->has_varying_links});
    kernel_hook(&(KernelHooks){run, on_power_change, on_speed_change, .alarm = on_alarm});
    network_setup_stop_at_switches(run->setup);
    Network network = network_setup_callbacks(&run->setup);
    network.now = now;
    network.transmit = transmit;
    network.expect = expect;
    network.retire = retire;
    network.has_lost = has_lost;
    network.revive = revive;
    world_begin(run->actors.world, &network);
}

void actors_run(NetworkSetup *setup)
{
    const PlatformPlan *plan = setup->platform.plan;
    the_run = (Run){setup,
                    clock_precision_new(setup),
                    {.world = setup->world, .request_flops = plan->request_flops}};
    connect_world(&the_run);
    kernel_run();
    if (the_run.actors.stalled != NULL) {
        setup->stalled_host = the_run.actors.stalled->host;
    } else if (g_getenv("RINGTREE_MEASURE_STACK") != NULL) {
        report_stack_depth(&the_run);
    }
}
