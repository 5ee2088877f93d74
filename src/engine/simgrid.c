#include "engine/simgrid.h"

#include "engine/boot.h"
#include "engine/kernel.h"
#include "engine/station.h"

#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <stdio.h>
#include <xbt/config.h>

enum {
    MOST_ROUTES_TRIED = 10000,
    SMALL_MESSAGE_BYTES = 100,
};

typedef struct {
    Grid grid;
    const SimgridPlan *plan;
    uint32_t station_count;
    GError **error;
    bool has_run;
} Run;

static double now(G_GNUC_UNUSED void *context)
{
    return simgrid_get_clock();
}

static void transmit(void *run, Parcel *parcel)
{
    station_send(&((Run *)run)->grid, parcel);
}

static double latency(void *run, uint32_t from, uint32_t to)
{
    const Station *stations = ((const Run *)run)->grid.stations;
    return stations[from].host == stations[to].host
               ? 0
               : sg_host_get_route_latency(stations[from].host, stations[to].host);
}

static bool is_powered(void *run, uint32_t node)
{
    return sg_host_is_on(((const Run *)run)->grid.stations[node].host);
}

static void expect(G_GNUC_UNUSED void *context, double time)
{
    kernel_set_alarm(time);
}

static void retire_station(void *station)
{
    station_retire(station);
}

static void retire(void *context, uint32_t node)
{
    const Grid *grid = &((const Run *)context)->grid;
    /* Later, since waking an actor from a handler would interrupt that handler. */
    agenda_add(world_agenda(grid->world), simgrid_get_clock(), retire_station,
               &grid->stations[node]);
    kernel_set_alarm(simgrid_get_clock());
}

static bool has_lost(void *run, Parcel *parcel)
{
    return station_has_lost(&((Run *)run)->grid, parcel);
}

static void on_arrival(void *run, void *parcel)
{
    station_arrive(&((Run *)run)->grid, parcel);
}

static void on_power_off(void *context, const char *host)
{
    const Grid *grid = &((const Run *)context)->grid;
    for (const GSList *item = sg_host_get_data(sg_host_by_name(host)); item != NULL;
         item = item->next) {
        Station *station = item->data;
        world_power_off(grid->world, (uint32_t)(station - grid->stations));
        station_power_off(station);
    }
}

static void on_alarm(void *context)
{
    const Run *run = context;
    Agenda *agenda = world_agenda(run->grid.world);
    double time = 0;
    while (agenda_next_time(agenda, &time) && time <= simgrid_get_clock()) {
        agenda_run_next(agenda);
    }
    if (agenda_next_time(agenda, &time)) {
        kernel_set_alarm(time);
    }
    if (run->plan->progress != NULL) {
        world_show_progress(run->grid.world, run->plan->progress);
    }
}

static bool place_stations(Run *run)
{
    const GArray *nodes = world_plan(run->grid.world)->scenario->nodes;
    run->station_count = nodes->len;
    run->grid.stations = g_new0(Station, nodes->len);
    for (uint32_t i = nodes->len; i-- > 0;) {
        const NodeSpec *node = &g_array_index(nodes, NodeSpec, i);
        sg_host_t host = sg_host_by_name(node->host);
        if (host == NULL) {
            return fail(run->error, "unknown host '%s'; name a host of the platform", node->host);
        }
        station_init(&run->grid.stations[i], &run->grid, node->id, host);
        sg_host_set_data(host, g_slist_prepend(sg_host_get_data(host), &run->grid.stations[i]));
    }
    return true;
}

/* From the send to the end of the processing, on an idle network. */
static double one_way_seconds(const Run *run, sg_host_t from, sg_host_t to)
{
    const double latency_factor = sg_cfg_get_double("network/latency-factor");
    double seconds = latency_factor * sg_host_get_route_latency(from, to) +
                     run->plan->request_flops / sg_host_get_speed(to);
    if (run->plan->message_bytes > SMALL_MESSAGE_BYTES) {
        const double bandwidth = sg_host_get_route_bandwidth(from, to);
        seconds += bandwidth > 0 ? (double)run->plan->message_bytes / bandwidth : 0;
    }
    return seconds;
}

/*
 * Tries all pairs of hosts on a small platform. On a large one it starts from a few, and doubles
 * the result: with shortest paths, no two hosts are further apart than that.
 */
static double bound_round_trip(const Run *run)
{
    g_autoptr(GPtrArray) hosts = g_ptr_array_new();
    for (uint32_t i = 0; i < run->station_count; i++) {
        const Station *station = &run->grid.stations[i];
        if (((const GSList *)sg_host_get_data(station->host))->data == station) {
            g_ptr_array_add(hosts, station->host);
        }
    }
    const uint64_t stride = 1 + (uint64_t)hosts->len * hosts->len / MOST_ROUTES_TRIED;
    double furthest = 0;
    for (uint64_t from = 0; from < hosts->len; from += stride) {
        for (guint to = 0; to < hosts->len; to++) {
            const double seconds =
                to == from ? 0 : one_way_seconds(run, hosts->pdata[from], hosts->pdata[to]);
            furthest = MAX(furthest, seconds);
        }
    }
    return 4 * furthest;
}

static void report_stack_depth(const Run *run)
{
    size_t deepest = 0;
    for (uint32_t i = 0; i < run->station_count; i++) {
        const char *top = run->grid.stations[i].stack_top;
        const size_t depth = top != NULL ? boot_stack_depth(top) : 0;
        deepest = MAX(deepest, depth);
    }
    printf("deepest stack: %zu of %d bytes\n", deepest,
           sg_cfg_get_int("contexts/stack-size") * 1024);
    fflush(stdout);
}

static void simulate(void *context)
{
    Run *run = context;
    boot_simgrid(run->plan->arguments);
    kernel_load_platform(run->plan->platform_path);
    if (sg_cfg_get_int("contexts/nthreads") != 1) {
        fail(run->error, "nodes cannot run on several threads; remove --cfg=contexts/nthreads");
        return;
    }
    if (!place_stations(run)) {
        return;
    }
    World *world = run->grid.world;
    const WorldPlan *plan = world_plan(world);
    if (plan->overlay->adapt != NULL) {
        plan->overlay->adapt(plan->settings, bound_round_trip(run));
    }
    kernel_hook(&(KernelHooks){run, on_arrival, on_power_off, on_alarm});
    world_begin(world,
                &(Network){run, now, transmit, latency, is_powered, expect, retire, has_lost});
    kernel_run();
    world_end(world);
    if (g_getenv("RINGTREE_MEASURE_STACK") != NULL) {
        report_stack_depth(run);
    }
    run->has_run = true;
}

bool simgrid_simulate(World *world, const SimgridPlan *plan, GError **error)
{
    static Run run; /* SimGrid's hooks and idle actors point to it for good. */
    run = (Run){.grid = {world, NULL, plan->message_bytes, plan->request_flops, 0},
                .plan = plan,
                .error = error};
    g_autofree char *exception = kernel_guard(simulate, &run);
    return exception == NULL ? run.has_run : fail(error, "%s", exception);
}
