/*
 * A network of plain delays: each message takes the time that SimGrid would give it alone. It has
 * no actor. As `queue`, it first has each message wait for its host's link. SimGrid's clock runs
 * only if the platform has profiles, to play them.
 */
#pragma once

#include "net/platform/network_setup.h"

/* Runs the world until nothing is left to do, or a host stalls. It fails for want of a route. */
bool delay_run(NetworkSetup *setup, GError **error);
