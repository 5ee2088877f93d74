#include "net/simulate.h"

#include "net/delay/delay.h"
#include "net/platform/kernel.h"
#include "net/platform/round_trip.h"
#include "net/simgrid/actors.h"

#include <simgrid/host.h>

typedef struct {
    const PlatformPlan *plan;
    GError **error;
    bool has_run;
} Attempt;

static NetworkSetup setup;

static void simulate(void *context)
{
    Attempt *attempt = context;
    const WorldPlan *plan = world_plan(setup.world);
    if (!loaded_platform_open(&setup.platform, attempt->plan, plan->scenario, attempt->error)) {
        return;
    }
    setup.route_cache = route_cache_new(&setup.platform, plan->scenario);
    settings_expect_round_trip(
        plan->settings, round_trip_seconds(&setup.platform, plan->scenario),
        backlog_seconds(&setup.platform, plan->scenario, plan->settings->protocol));
    if (attempt->plan->network == NETWORK_SIMGRID) {
        actors_run(&setup);
    } else if (!delay_run(&setup, attempt->error)) {
        return;
    }
    if (setup.stalled_host != NULL) {
        fail_at(attempt->error, attempt->plan->notes->path, 0,
                "the host '%s' has no speed while a node on it does the work of --flops; keep its "
                "speed profile above zero, or switch it off with a state profile",
                sg_host_get_name(setup.stalled_host));
        return;
    }
    world_end(setup.world);
    attempt->has_run = true;
}

bool simgrid_simulate(World *world, const PlatformPlan *plan, Progress *progress, GError **error)
{
    setup = (NetworkSetup){.world = world, .progress = progress};
    Attempt attempt = {plan, error, false};
    g_autofree char *exception = kernel_guard(simulate, &attempt);
    if (exception != NULL) {
        fail(error, "%s", exception);
        (*error)->code = FAILURE_FROM_SIMGRID;
    }
    return attempt.has_run;
}

double simgrid_latency_factor(void)
{
    return factor_at(&setup.platform.latency_factor, platform_least_bytes(&setup.platform));
}
