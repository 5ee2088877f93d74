#include "net/simgrid/clock_precision.h"

#include <math.h>
#include <xbt/config.h>

enum {
    MOST_EXACT_REQUESTS = 1000,
    MOST_QUIET_PACKETS = 5000,
};

static const char PRECISION_KEY[] = "surf/precision";
static const double ROUNDED_SHARE = 1e-4;

ClockPrecision clock_precision_new(const NetworkSetup *setup)
{
    return (ClockPrecision){setup, query_is_default(PRECISION_KEY),
                            sg_cfg_get_double(PRECISION_KEY), INFINITY, false};
}

static void follow_requests(ClockPrecision *precision, const Packet *packet, uint32_t requests)
{
    if (requests <= MOST_EXACT_REQUESTS) {
        if (isfinite(precision->shortest_seconds)) {
            precision->shortest_seconds = INFINITY;
            sg_cfg_set_double(PRECISION_KEY, precision->usual_seconds);
        }
        return;
    }
    const NetworkSetup *setup = precision->setup;
    const double seconds =
        route_cache_latency(setup->route_cache, packet->sender->host, packet->receiver_host) *
        factor_at(&setup->platform.latency_factor, platform_least_bytes(&setup->platform));
    if (seconds > 0 && seconds < precision->shortest_seconds) {
        precision->shortest_seconds = seconds;
        sg_cfg_set_double(PRECISION_KEY, MAX(precision->usual_seconds, seconds * ROUNDED_SHARE));
    }
}

void clock_precision_note(ClockPrecision *precision, const Packet *packet)
{
    const WorldLoad load = world_load(precision->setup->world);
    if (precision->may_round) {
        follow_requests(precision, packet, load.keyed_requests);
    }
    if (load.packets > MOST_QUIET_PACKETS && !precision->has_advised) {
        precision->has_advised = true;
        progress_clear(precision->setup->progress);
        warn_user(
            "over %d messages are under way at once, which SimGrid's bandwidth solver is slow "
            "to share links among; --network delay is much faster, if that sharing does not "
            "matter to you",
            MOST_QUIET_PACKETS);
    }
}
