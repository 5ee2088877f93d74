/* SimGrid's own network: one actor and one mailbox for each node, and links that messages share. */
#pragma once

#include "net/platform/network_setup.h"

/* Runs the world until nothing is left to do, or a host stalls. */
void actors_run(NetworkSetup *setup);
