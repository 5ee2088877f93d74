#include "net/platform/network_setup.h"

#include "net/platform/kernel.h"

#include <simgrid/engine.h>
#include <simgrid/host.h>

typedef struct {
    const ProfileDates *dates;
    double horizon;
} Switches;

static const NetworkSetup *stage_of(void *context)
{
    return *(NetworkSetup **)context;
}

static double latency(void *context, uint32_t from, uint32_t to)
{
    return route_cache_latency(stage_of(context)->route_cache, from, to);
}

static double round_trip(void *context, uint32_t from, uint32_t to)
{
    return route_cache_round_trip(stage_of(context)->route_cache, from, to);
}

static bool is_powered(void *context, uint32_t node)
{
    return sg_host_is_on(platform_host_of(&stage_of(context)->platform, node));
}

Network network_setup_callbacks(NetworkSetup **context)
{
    return (Network){context, .latency = latency, .round_trip = round_trip,
                     .hosts = (*context)->platform.machine_numbers, .is_powered = is_powered};
}

static void do_nothing(G_GNUC_UNUSED void *context)
{
}

/*
 * SimGrid switches an idle host without stopping its clock there, so what follows from the switch
 * would wait for the next event. The second stop is for when rounding leaves the first one short.
 */
static void stop_at_next_switch(void *context)
{
    Switches *switches = context;
    const double date = profile_date_after(switches->dates, simgrid_get_clock());
    if (date <= switches->horizon) {
        kernel_call_at(date, stop_at_next_switch, switches);
        kernel_call_at(date * (1 + 1e-14), do_nothing, NULL);
    } else {
        g_free(switches);
    }
}

void network_setup_stop_at_switches(const NetworkSetup *setup)
{
    const GPtrArray *dates = setup->platform.plan->notes->power_dates;
    for (guint i = 0; i < dates->len; i++) {
        const Switches switches = {dates->pdata[i], world_plan(setup->world)->scenario->horizon};
        stop_at_next_switch(g_memdup2(&switches, sizeof switches));
    }
}
