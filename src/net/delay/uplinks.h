/* The sending queues of --network queue. A host sends one message at a time. */
#pragma once

#include "net/platform/network_setup.h"

typedef struct Uplink Uplink;

/* One for each machine, for good. `now` is the network's clock. */
Uplink *uplinks_new(NetworkSetup *setup, const double *now);

/* The packet leaves at once if the link is free. */
void uplink_add(Uplink *uplinks, Packet *packet);
/* See port_withdraw. */
uint32_t uplink_withdraw(Uplink *uplinks, const Peer *sender, const Letter *letter);
