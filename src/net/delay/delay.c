#include "net/delay/delay.h"

#include "base/prefetch.h"
#include "net/delay/outages.h"
#include "net/delay/processor.h"
#include "net/delay/uplinks.h"
#include "net/platform/kernel.h"

#include <math.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>

enum {
    STEPS_BETWEEN_REDRAWS = 4096
};

/* A node under --flops. While it computes, it neither reads nor sends. */
typedef struct {
    Computation job;
    GQueue inbox; /* Packet. The one that it computes for stays first. */
    GQueue outbox;
    bool is_computing;
    bool is_retired;
} NodeQueue;

typedef struct {
    NetworkSetup *setup;
    EventQueue *event_queue;
    double now;
    Uplink *uplinks; /* NULL on `delay`. */
    Outages outages;
    CpuConfig cpu;
    NodeQueue *node_queues; /* By node. These two are NULL without --flops. */
    Processor *processors;  /* By machine. */
    uint32_t steps;
    bool has_stopped;
    GError **error;
} Delays;

/* SimGrid runs once in a process. So an entry of the event queue needs to hold only its packet. */
static Delays delays;

static void arrive(void *data);

/* Messages. */

static void stop_for_want_of_route(const Packet *packet)
{
    const LoadedPlatform *platform = &delays.setup->platform;
    if (!delays.has_stopped) {
        fail_at(delays.error, platform->plan->notes->path, 0,
                "no route from %s to %s, which the deployment needs; declare a route or a "
                "<host_link> for them",
                sg_host_get_name(platform_host_of(platform, packet->sender->index)),
                sg_host_get_name(platform_host_of(platform, packet->receiver->index)));
    }
    delays.has_stopped = true;
}

static void leave_host(G_GNUC_UNUSED void *context, Packet *packet)
{
    if (delays.outages.count > 0 &&
        outages_block(&delays.outages, packet->sender->index, packet->receiver->index)) {
        world_lose(delays.setup->world, packet);
        return;
    }
    const double seconds = route_cache_seconds(delays.setup->route_cache, packet->sender->host,
                                               packet->receiver_host, packet->weight);
    if (isnan(seconds)) {
        stop_for_want_of_route(packet);
        return;
    }
    packet->carrier = GSIZE_TO_POINTER(delays.outages.count);
    packet->arrival.action = arrive;
    event_queue_add_arrival(delays.event_queue, &packet->arrival, delays.now, seconds);
}

static void hand_to_host(Packet *packet)
{
    if (delays.uplinks == NULL) {
        leave_host(NULL, packet);
    } else if (packet->sender->host == packet->receiver_host) {
        world_launch(delays.setup->world, packet);
    } else {
        uplink_add(delays.uplinks, packet);
    }
}

HOT_PATH static void leave_node(G_GNUC_UNUSED void *context, Packet *packet)
{
    if (delays.node_queues != NULL && delays.node_queues[packet->sender->index].is_computing) {
        g_queue_push_tail(&delays.node_queues[packet->sender->index].outbox, packet);
    } else {
        hand_to_host(packet);
    }
}

static uint32_t withdraw(G_GNUC_UNUSED void *context, const Peer *sender, const Letter *letter)
{
    return uplink_withdraw(delays.uplinks, sender, letter);
}

/* Processing. */

static void stop_unless(bool has_speed, const Processor *processor)
{
    if (!has_speed && !delays.has_stopped) {
        delays.setup->stalled_host = processor->host;
        delays.has_stopped = true;
    }
}

static void read_inbox(NodeQueue *node_queue)
{
    World *world = delays.setup->world;
    const ProtocolMessage *types = world_plan(world)->overlay->messages;
    while (!node_queue->is_computing && node_queue->inbox.head != NULL) {
        const Packet *packet = node_queue->inbox.head->data;
        if (types[packet->message->type].costs_flops && !node_queue->is_retired) {
            Processor *processor = &delays.processors[packet->receiver_host];
            node_queue->is_computing = true;
            node_queue->job.link.data = node_queue;
            stop_unless(processor_start(processor, &node_queue->job), processor);
        } else {
            world_deliver(world, g_queue_pop_head(&node_queue->inbox));
        }
    }
}

static void finish_computing(void *data)
{
    NodeQueue *node_queue = data;
    node_queue->is_computing = false;
    while (node_queue->outbox.head != NULL) {
        hand_to_host(g_queue_pop_head(&node_queue->outbox));
    }
    world_deliver(delays.setup->world, g_queue_pop_head(&node_queue->inbox));
    read_inbox(node_queue);
}

static void arrive(void *data)
{
    Packet *packet = data;
    const uint64_t earlier_outages = GPOINTER_TO_SIZE(packet->carrier);
    if (earlier_outages < delays.outages.count &&
        outages_hit(&delays.outages, packet->sender->index, packet->receiver->index,
                    earlier_outages)) {
        world_lose(delays.setup->world, packet);
    } else if (delays.node_queues == NULL) {
        world_deliver(delays.setup->world, packet);
    } else {
        NodeQueue *node_queue = &delays.node_queues[packet->receiver->index];
        g_queue_push_tail(&node_queue->inbox, packet);
        read_inbox(node_queue);
    }
}

static void retire(G_GNUC_UNUSED void *context, uint32_t node)
{
    delays.node_queues[node].is_retired = true;
}

static void revive(G_GNUC_UNUSED void *context, uint32_t node)
{
    delays.node_queues[node].is_retired = false;
}

static void clear_node_queue(NodeQueue *node_queue)
{
    node_queue->is_computing = false;
    while (node_queue->inbox.head != NULL) {
        world_lose(delays.setup->world, g_queue_pop_head(&node_queue->inbox));
    }
    while (node_queue->outbox.head != NULL) {
        world_lose(delays.setup->world, g_queue_pop_head(&node_queue->outbox));
    }
}

static void make_node_queues(Network *network)
{
    const LoadedPlatform *platform = &delays.setup->platform;
    delays.cpu = (CpuConfig){delays.event_queue, &delays.now, platform->plan->request_flops,
                             finish_computing};
    delays.node_queues = g_new0(NodeQueue, world_plan(delays.setup->world)->scenario->nodes->len);
    delays.processors = g_new(Processor, platform->machines->len);
    for (guint i = 0; i < platform->machines->len; i++) {
        const Machine *machine = platform->machines->pdata[i];
        delays.processors[i] = (Processor){&delays.cpu, .host = machine->host};
    }
    network->retire = retire;
    network->revive = revive;
}

/* The clock. */

/* Returns false once nothing is left. Otherwise `*next` is when the next entry is due. */
static bool run_until(double limit, double *next)
{
    while (!delays.has_stopped && event_queue_next_time(delays.event_queue, next)) {
        if (*next > limit) {
            return true;
        }
        delays.now = MAX(delays.now, *next);
        event_queue_run_next(delays.event_queue);
        if (++delays.steps % STEPS_BETWEEN_REDRAWS == 0) {
            world_show_progress(delays.setup->world, delays.setup->progress);
        }
    }
    return false;
}

static void on_alarm(G_GNUC_UNUSED void *context)
{
    double next = 0;
    if (run_until(simgrid_get_clock(), &next)) {
        kernel_set_alarm(next);
    } else if (delays.has_stopped) {
        kernel_stop();
    }
}

/* What a profile does may put something on the event queue, ahead of the alarm. */
static void join_simgrids_clock(void)
{
    delays.now = MAX(delays.now, simgrid_get_clock());
    kernel_set_alarm(delays.now);
}

static void on_power_change(G_GNUC_UNUSED void *context, const_sg_host_t host)
{
    const Machine *machine = platform_machine_of(host);
    if (machine == NULL) {
        return;
    }
    join_simgrids_clock();
    const bool is_on = sg_host_is_on(host);
    if (!is_on) {
        outages_note_host_off(&delays.outages, host);
    }
    if (!is_on && delays.processors != NULL) {
        processor_stop(&delays.processors[machine->number]);
    }
    for (guint i = 0; i < machine->nodes->len; i++) {
        const uint32_t node = g_array_index(machine->nodes, uint32_t, i);
        (is_on ? world_power_on : world_power_off)(delays.setup->world, node);
        if (!is_on && delays.node_queues != NULL) {
            clear_node_queue(&delays.node_queues[node]);
        }
    }
}

static void on_speed_change(G_GNUC_UNUSED void *context, const_sg_host_t host)
{
    const Machine *machine = platform_machine_of(host);
    Processor *processor =
        machine != NULL && delays.processors != NULL ? &delays.processors[machine->number] : NULL;
    if (processor != NULL && processor->jobs.head != NULL) {
        join_simgrids_clock();
        stop_unless(processor_follow_speed(processor), processor);
    }
}

static void on_link_change(G_GNUC_UNUSED void *context, const_sg_link_t link, bool is_on)
{
    outages_note_link(&delays.outages, link, is_on);
}

/* The run. */

bool delay_run(NetworkSetup *setup, GError **error)
{
    const PlatformPlan *plan = setup->platform.plan;
    delays = (Delays){.setup = setup,
                      .event_queue = world_event_queue(setup->world),
                      .outages = outages_new(&setup->platform),
                      .error = error};
    Network network = network_setup_callbacks(&delays.setup);
    network.clock = &delays.now;
    network.transmit = leave_node;
    if (plan->network == NETWORK_QUEUE) {
        delays.uplinks = uplinks_new(setup, &delays.now);
        network.enqueue = leave_node;
        network.transmit = leave_host;
        network.withdraw = withdraw;
    }
    if (plan->request_flops > 0) {
        make_node_queues(&network);
    }
    world_begin(setup->world, &network);
    if (plan->notes->has_profiles) {
        kernel_hook(
            &(KernelHooks){NULL, on_power_change, on_speed_change, on_alarm, on_link_change});
        network_setup_stop_at_switches(setup);
        kernel_set_alarm(0);
        kernel_run();
    } else {
        run_until(INFINITY, &(double){0});
    }
    return !delays.has_stopped || setup->stalled_host != NULL;
}
