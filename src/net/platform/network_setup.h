/* What each network on a SimGrid platform is given. */
#pragma once

#include "net/platform/route_cache.h"
#include "sim/network.h"

/* It lasts until the process ends, since SimGrid's hooks and idle actors point to it. */
typedef struct {
    World *world;
    LoadedPlatform platform;
    RouteCache *route_cache;
    Progress *progress;
    /* Set by a network that stopped because a node had to compute on this host, at no speed. */
    const_sg_host_t stalled_host;
} NetworkSetup;

/*
 * The callbacks that only read the platform; the network adds the others. Its context must be a
 * struct that starts with a pointer to the set-up.
 */
Network network_setup_callbacks(NetworkSetup **context);

/* Has SimGrid's clock stop whenever a host goes off or on. */
void network_setup_stop_at_switches(const NetworkSetup *setup);
