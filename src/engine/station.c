#include "engine/station.h"

#include "base/prefetch.h"
#include "engine/kernel.h"

#include <inttypes.h>
#include <simgrid/actor.h>

#include <simgrid/host.h>
#include <simgrid/mailbox.h>
#include <simgrid/semaphore.h>
#include <stdio.h>

enum {
    MOST_DETACHED_SENDS = 64
};

static void live(int argc, char **argv);

void station_init(Station *station, Grid *grid, NodeId id, sg_host_t host)
{
    char name[24];
    snprintf(name, sizeof name, "%" PRIu64, id);
    *station = (Station){.grid = grid, .host = host, .mailbox = sg_mailbox_by_name(name)};
}

static void create_actor(Station *station)
{
    station->has_actor = true;
    station->bell = sg_sem_init(0);
    sg_actor_t actor = sg_actor_init(sg_mailbox_get_name(station->mailbox), station->host);
    sg_actor_set_data(actor, station);
    kernel_set_receiver(station->mailbox, actor);
    sg_actor_start(actor, live, 0, NULL);
}

static void wake(Station *station)
{
    if (station->is_dead || (!station->has_actor && !sg_host_is_on(station->host))) {
        return;
    }
    if (!station->has_actor) {
        create_actor(station);
    } else if (station->is_asleep) {
        station->is_asleep = false;
        sg_sem_release(station->bell);
    }
}

/* Most of a message's cost is cache misses on SimGrid's objects, which lie near these handles. */
static void warm(const Station *receiver)
{
    prefetch(receiver->host, 2048);
    prefetch(receiver->mailbox, 256);
    prefetch(receiver->bell, 1536);
    prefetch(receiver->stack_top, -1024);
}

void station_send(Grid *grid, Parcel *parcel)
{
    Station *sender = &grid->stations[parcel->sender];
    warm(&grid->stations[parcel->receiver]);
    g_queue_push_tail(&sender->outbox, parcel);
    wake(sender);
}

/* Returns the parcel's transfer, which is no longer on its way. */
static Transfer *land(Grid *grid, Parcel *parcel)
{
    Station *sender = &grid->stations[parcel->sender];
    if (transfer_is_detached(parcel->carrier)) {
        grid->detached_sends--;
    } else if (--sender->sending == 0 && sender->is_retired) {
        wake(sender);
    }
    return g_steal_pointer(&parcel->carrier);
}

bool station_has_lost(Grid *grid, Parcel *parcel)
{
    const bool is_lost = parcel->carrier != NULL && transfer_has_failed(parcel->carrier);
    if (is_lost) {
        transfer_free(land(grid, parcel));
    }
    return is_lost;
}

static void start_transfer(Station *sender, Parcel *parcel)
{
    Grid *grid = sender->grid;
    Station *receiver = &grid->stations[parcel->receiver];
    if (receiver->is_dead || !sg_host_is_on(receiver->host)) {
        transfer_free(parcel->carrier);
        world_lose(grid->world, parcel);
        return;
    }
    if (!receiver->has_actor) {
        create_actor(receiver);
    }
    ++*(transfer_is_detached(parcel->carrier) ? &grid->detached_sends : &sender->sending);
    transfer_start(parcel->carrier);
    if (station_has_lost(grid, parcel)) {
        world_lose(grid->world, parcel);
    }
}

static void start_transfers(void *context)
{
    Station *sender = context;
    while (sender->outbox.head != NULL) {
        start_transfer(sender, g_queue_pop_head(&sender->outbox));
    }
}

static void empty_outbox(Station *sender)
{
    const Grid *grid = sender->grid;
    /* SimGrid scans its one list of detached sends at each arrival, so we keep that list short. */
    const bool detaches = grid->detached_sends + sender->outbox.length <= MOST_DETACHED_SENDS;
    for (const GList *item = sender->outbox.head; item != NULL; item = item->next) {
        Parcel *parcel = item->data;
        const uint64_t bytes =
            grid->message_bytes != 0 ? grid->message_bytes : message_bytes(parcel->message);
        parcel->carrier =
            transfer_new(grid->stations[parcel->receiver].mailbox, parcel, bytes, detaches);
    }
    kernel_atomically(start_transfers, sender);
}

void station_arrive(Grid *grid, Parcel *parcel)
{
    Station *sender = &grid->stations[parcel->sender];
    Station *receiver = &grid->stations[parcel->receiver];
    Transfer *transfer = land(grid, parcel);
    if (transfer_is_detached(transfer)) {
        transfer_free(transfer);
    } else {
        sender->unsettled = g_slist_prepend(sender->unsettled, transfer);
    }
    if (receiver->is_dead) {
        world_lose(grid->world, parcel);
    } else {
        g_queue_push_tail(&receiver->inbox, parcel);
        wake(receiver);
    }
}

static void take_message(Station *station)
{
    const Grid *grid = station->grid;
    /* It stays in the inbox meanwhile, where a power cut will find it. */
    const Parcel *parcel = g_queue_peek_head(&station->inbox);
    if (grid->request_flops > 0 && !station->is_retired &&
        world_plan(grid->world)->overlay->message_types[parcel->message->type].costs_flops) {
        sg_actor_execute(grid->request_flops);
    }
    world_deliver(grid->world, g_queue_pop_head(&station->inbox));
}

/* Does one thing, since others run meanwhile. Returns false when there is nothing to do. */
static bool work(Station *station)
{
    if (station->outbox.head != NULL) {
        empty_outbox(station);
    } else if (station->inbox.head != NULL) {
        take_message(station);
    } else if (station->unsettled != NULL) {
        Transfer *transfer = station->unsettled->data;
        station->unsettled = g_slist_delete_link(station->unsettled, station->unsettled);
        transfer_settle(transfer);
    } else {
        return false;
    }
    return true;
}

/* No message can arrive between the actor's last look and this: time has not moved. */
static void close_down(void *context)
{
    Station *station = context;
    kernel_set_receiver(station->mailbox, NULL);
    g_clear_pointer(&station->bell, sg_sem_destroy);
    station->has_actor = false;
    station->stack_top = NULL;
}

static void live(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    Station *station = sg_actor_self_get_data();
    station->stack_top = __builtin_frame_address(0);
    for (;;) {
        if (work(station)) {
            continue;
        }
        if (station->is_retired && station->sending == 0) {
            kernel_atomically(close_down, station);
            return;
        }
        station->is_asleep = true;
        sg_sem_acquire(station->bell);
    }
}

void station_retire(Station *station)
{
    station->is_retired = true;
    if (station->has_actor) {
        wake(station);
    }
}

void station_power_off(Station *station)
{
    station->is_dead = station->has_actor;
    station->stack_top = NULL;
    while (station->inbox.head != NULL) {
        world_lose(station->grid->world, g_queue_pop_head(&station->inbox));
    }
    while (station->outbox.head != NULL) {
        world_lose(station->grid->world, g_queue_pop_head(&station->outbox));
    }
}
