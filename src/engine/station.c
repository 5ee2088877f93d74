#include "engine/station.h"

#include "engine/kernel.h"

#include <inttypes.h>
#include <simgrid/actor.h>
#include <simgrid/comm.h>
#include <simgrid/host.h>
#include <simgrid/mailbox.h>
#include <simgrid/semaphore.h>
#include <stdio.h>

typedef struct {
    GList link;
    sg_comm_t comm;
    void *payload; /* SimGrid sets it on arrival. */
} Receive;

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
    if (station->is_dead) {
        return;
    }
    if (!station->has_actor) {
        create_actor(station);
    } else if (station->is_asleep) {
        station->is_asleep = false;
        sg_sem_release(station->bell);
    }
}

void station_send(Grid *grid, Parcel *parcel)
{
    Station *sender = &grid->stations[parcel->sender];
    g_queue_push_tail(&sender->outbox, parcel);
    wake(sender);
}

static void put(Station *sender, Parcel *parcel)
{
    const Grid *grid = sender->grid;
    Station *receiver = &grid->stations[parcel->receiver];
    if (receiver->is_dead || !sg_host_is_on(receiver->host)) {
        world_lose(grid->world, parcel);
        return;
    }
    if (--receiver->spare_receives < 0) {
        wake(receiver);
    }
    const uint64_t bytes =
        grid->message_bytes != 0 ? grid->message_bytes : message_bytes(parcel->message);
    /* Not detached: SimGrid keeps all detached sends in one list, and scans it at each arrival. */
    sender->sending++;
    parcel->carrier = sg_mailbox_put_async(receiver->mailbox, parcel, (long)bytes);
}

void station_arrive(Grid *grid, Parcel *parcel)
{
    Station *sender = &grid->stations[parcel->sender];
    Station *receiver = &grid->stations[parcel->receiver];
    sender->finished_sends = g_slist_prepend(sender->finished_sends, parcel->carrier);
    if (--sender->sending == 0 && sender->is_retired) {
        wake(sender);
    }
    g_queue_push_tail(&receiver->inbox, parcel);
    wake(receiver);
}

/* Only a wait makes SimGrid forget a transfer; on a finished one it returns at once. */
static void forget_send(Station *station)
{
    sg_comm_t comm = station->finished_sends->data;
    station->finished_sends = g_slist_delete_link(station->finished_sends, station->finished_sends);
    sg_comm_wait(comm);
}

static void post_receive(Station *station, bool may_be_late)
{
    Receive *receive = g_new0(Receive, 1);
    receive->link.data = receive;
    g_queue_push_tail_link(&station->receives, &receive->link);
    const bool is_for_sent_message = station->spare_receives++ < 0;
    receive->comm = sg_mailbox_get_async(station->mailbox, &receive->payload);
    /* What arrived while the actor computed had no receive, and so raised no arrival. */
    if (may_be_late && is_for_sent_message && kernel_is_over(receive->comm)) {
        sg_comm_wait(g_steal_pointer(&receive->comm));
    }
}

static void forget_receive(Station *station, const Parcel *parcel)
{
    GList *link = station->receives.head;
    while (((Receive *)link->data)->payload != parcel) {
        link = link->next;
    }
    Receive *receive = link->data;
    g_queue_unlink(&station->receives, link);
    if (receive->comm != NULL) {
        sg_comm_wait(receive->comm);
    }
    g_free(receive);
}

static void take_message(Station *station)
{
    const Grid *grid = station->grid;
    Parcel *parcel = g_queue_pop_head(&station->inbox);
    forget_receive(station, parcel);
    if (grid->request_flops > 0 && !station->is_retired &&
        world_plan(grid->world)->overlay->message_types[parcel->message->type].costs_flops) {
        sg_actor_execute(grid->request_flops);
        while (station->spare_receives < 0) {
            post_receive(station, true);
        }
    }
    world_deliver(grid->world, parcel);
}

/* Does one thing, since others run meanwhile. Returns false when there is nothing to do. */
static bool work(Station *station)
{
    if (station->outbox.head != NULL) {
        put(station, g_queue_pop_head(&station->outbox));
    } else if (station->spare_receives < 1) {
        post_receive(station, false);
    } else if (station->inbox.head != NULL) {
        take_message(station);
    } else if (station->finished_sends != NULL) {
        forget_send(station);
    } else {
        return false;
    }
    return true;
}

static bool may_end(const Station *station)
{
    return station->is_retired && station->sending == 0 && station->finished_sends == NULL &&
           station->outbox.head == NULL && station->receives.length == 1 &&
           station->spare_receives == 1;
}

static bool try_to_end(Station *station)
{
    kernel_set_receiver(station->mailbox, NULL);
    if (!may_end(station)) {
        kernel_set_receiver(station->mailbox, sg_actor_self());
        return false;
    }
    /* The actor's end cancels its spare receive. */
    Receive *spare = g_queue_pop_head_link(&station->receives)->data;
    sg_comm_unref(spare->comm);
    g_free(spare);
    sg_sem_destroy(station->bell);
    station->spare_receives = 0;
    station->has_actor = false;
    station->stack_top = NULL;
    return true;
}

static void live(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    Station *station = sg_actor_self_get_data();
    station->stack_top = __builtin_frame_address(0);
    for (;;) {
        if (work(station)) {
            continue;
        }
        if (!may_end(station)) {
            station->is_asleep = true;
            sg_sem_acquire(station->bell);
        } else if (try_to_end(station)) {
            return;
        }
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
}
