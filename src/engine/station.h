/*
 * A node's actor and mailbox.
 *
 * An actor that receives for itself gets its messages in the order in which they were sent, so one
 * from afar would hold back a later one from next door. Each send therefore comes with its receive,
 * and the actor sleeps on a semaphore that each arrival raises.
 */
#pragma once

#include "engine/network.h"

#include <simgrid/forward.h>

typedef struct Station Station;

typedef struct {
    World *world;
    Station *stations; /* By node. */
    uint64_t message_bytes;
    double request_flops;
    uint32_t detached_sends;
} Grid;

struct Station {
    Grid *grid;
    sg_host_t host;
    sg_mailbox_t mailbox;
    sg_sem_t bell;
    const char *stack_top; /* NULL while its actor is not running. */
    bool has_actor;
    bool is_asleep;
    bool is_retired;
    bool is_dead;
    uint32_t sending; /* Transfers of its own that are not detached and have not arrived. */
    GQueue inbox;
    GQueue outbox;
    GSList *unsettled; /* Those that have arrived. */
};

/* Its actor starts with its first message. */
void station_init(Station *station, Grid *grid, NodeId id, sg_host_t host);

/* From a handler. The others are for the kernel, between actors. */
void station_send(Grid *grid, Parcel *parcel);

void station_arrive(Grid *grid, Parcel *parcel);
/* If so, the network has let go of the parcel. */
bool station_has_lost(Grid *grid, Parcel *parcel);
/* Its actor ends once it is idle, to free its stack, and starts again for a late message. */
void station_retire(Station *station);
void station_power_off(Station *station);
