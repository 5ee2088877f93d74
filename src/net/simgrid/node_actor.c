#include "net/simgrid/node_actor.h"

#include "base/prefetch.h"
#include "net/platform/kernel.h"
#include "net/platform/query.h"

#include <assert.h>
#include <inttypes.h>
#include <simgrid/actor.h>
#include <simgrid/exec.h>
#include <simgrid/host.h>
#include <simgrid/mailbox.h>
#include <simgrid/semaphore.h>
#include <stdio.h>

static void live(int argc, char **argv);

void node_actor_init(NodeActor *node_actor, ActorNetwork *actors, NodeId id, sg_host_t host)
{
    char name[24];
    snprintf(name, sizeof name, "%" PRIu64, id);
    *node_actor = (NodeActor){.actors = actors,
                              .host = host,
                              .mailbox = sg_mailbox_by_name(name),
                              .place = {.data = node_actor}};
}

static void create_actor(void *context)
{
    NodeActor *node_actor = context;
    if (node_actor->bell == NULL) {
        node_actor->bell = sg_sem_init(0);
    }
    node_actor->actor = sg_actor_init(sg_mailbox_get_name(node_actor->mailbox), node_actor->host);
    sg_actor_set_data(node_actor->actor, node_actor);
    kernel_set_receiver(node_actor->mailbox, node_actor->actor);
    sg_actor_start(node_actor->actor, live, 0, NULL);
}

static bool is_powered(const NodeActor *node_actor)
{
    return !node_actor->actors->has_profiles || sg_host_is_on(node_actor->host);
}

static void wake(NodeActor *node_actor)
{
    if (node_actor->is_asleep && is_powered(node_actor)) {
        node_actor->is_asleep = false;
        sg_sem_release(node_actor->bell);
    }
}

/* Turns. */

static bool has_work(const NodeActor *node_actor)
{
    return !node_actor->is_computing &&
           (node_actor->inbox.head != NULL || node_actor->outbox.head != NULL);
}

static void give_next_turn(ActorNetwork *actors)
{
    actors->current = NULL;
    while (actors->current == NULL && actors->waiting.head != NULL) {
        NodeActor *next = g_queue_pop_head_link(&actors->waiting)->data;
        next->is_waiting = false;
        actors->current = is_powered(next) ? next : NULL;
    }
    if (actors->current != NULL && actors->current->actor == NULL) {
        create_actor(actors->current);
    } else if (actors->current != NULL) {
        wake(actors->current);
    }
}

static void join_queue(NodeActor *node_actor)
{
    node_actor->is_waiting = true;
    g_queue_push_tail_link(&node_actor->actors->waiting, &node_actor->place);
}

static void ask_for_turn(NodeActor *node_actor)
{
    ActorNetwork *actors = node_actor->actors;
    if (!node_actor->is_waiting && actors->current != node_actor && has_work(node_actor)) {
        join_queue(node_actor);
        if (actors->current == NULL) {
            give_next_turn(actors);
        }
    }
}

/* A computation that ends at the instant of an arrival goes first. */
static void ask_for_early_turn(NodeActor *node_actor)
{
    ActorNetwork *actors = node_actor->actors;
    NodeActor *rival = actors->first_arrival;
    if (rival == NULL) {
        ask_for_turn(node_actor);
    } else if (rival == actors->current) {
        rival->is_waiting = true;
        g_queue_push_head_link(&actors->waiting, &rival->place);
        actors->current = node_actor;
    } else {
        node_actor->is_waiting = true;
        g_queue_insert_before_link(&actors->waiting, &rival->place, &node_actor->place);
    }
}

/* Transfers. */

/* Most of a message's cost is cache misses on SimGrid's objects, which lie near these handles. */
static void warm(const NodeActor *receiver)
{
    prefetch(receiver->host, 2048);
    prefetch(receiver->mailbox, 256);
    prefetch(receiver->bell, 1536);
    prefetch(receiver->stack_top, -1024);
}

void node_actor_send(ActorNetwork *actors, Packet *packet)
{
    NodeActor *sender = &actors->node_actors[packet->sender->index];
    warm(&actors->node_actors[packet->receiver->index]);
    g_queue_push_tail(&sender->outbox, packet);
    ask_for_turn(sender);
}

/* Parts a transfer from its packet, which it returns. */
static Packet *land(ActorNetwork *actors, Transfer *transfer)
{
    Packet *packet = transfer->cargo;
    NodeActor *sender = &actors->node_actors[packet->sender->index];
    packet->carrier = NULL;
    g_queue_unlink(&actors->in_flight, &transfer->link);
    if (transfer->is_detached) {
        transfer_settle(transfer);
        return packet;
    }
    sender->sending--;
    g_queue_push_tail_link(&sender->unsettled, &transfer->link);
    /* Otherwise it can wait until the sender wakes for some other reason. */
    if (transfer->is_lost || sender->is_retired || actors->is_watched) {
        wake(sender);
    }
    return packet;
}

static Packet *give_up(ActorNetwork *actors, Transfer *transfer)
{
    transfer->is_lost = true;
    return land(actors, transfer);
}

bool node_actor_has_lost(ActorNetwork *actors, Packet *packet)
{
    const bool is_lost = packet->carrier != NULL && transfer_has_failed(packet->carrier);
    if (is_lost) {
        give_up(actors, packet->carrier);
    }
    return is_lost;
}

void node_actor_arrive(ActorNetwork *actors, Transfer *transfer)
{
    Packet *packet = land(actors, transfer);
    NodeActor *receiver = &actors->node_actors[packet->receiver->index];
    if (actors->first_arrival == NULL && !receiver->is_computing && !has_work(receiver)) {
        actors->first_arrival = receiver;
    }
    g_queue_push_tail(&receiver->inbox, packet);
    ask_for_turn(receiver);
}

static void post_receive(ActorNetwork *actors, Transfer *transfer)
{
    Packet *packet = transfer->cargo;
    NodeActor *receiver = &actors->node_actors[packet->receiver->index];
    const bool is_under_way = transfer_receive(transfer, receiver->mailbox);
    receiver->is_addressed = false;
    packet->carrier = transfer;
    g_queue_push_tail_link(&actors->in_flight, &transfer->link);
    if (!is_under_way) {
        world_lose(actors->world, give_up(actors, transfer));
    }
}

static void start_transfer(NodeActor *sender, Packet *packet, bool detaches)
{
    ActorNetwork *actors = sender->actors;
    NodeActor *receiver = &actors->node_actors[packet->receiver->index];
    if (!is_powered(receiver)) {
        world_lose(actors->world, packet);
        return;
    }
    receiver->is_addressed = true;
    if (receiver->actor == NULL) {
        kernel_atomically(create_actor, receiver);
    }
    query_prepare_route(sender->host, receiver->host);
    Transfer *transfer = transfer_send(receiver->mailbox, packet, packet->weight, detaches);
    if (detaches) {
        g_queue_push_tail_link(&actors->unreceived, &transfer->link);
    } else {
        sender->sending++;
        post_receive(actors, transfer);
    }
}

static void empty_outbox(NodeActor *sender)
{
    const bool detaches = transfers_can_detach(sender->outbox.length);
    while (sender->outbox.head != NULL) {
        start_transfer(sender, g_queue_pop_head(&sender->outbox), detaches);
    }
}

/* The actor. */

static void hand_over(void *context)
{
    ActorNetwork *actors = context;
    while (actors->unreceived.head != NULL) {
        post_receive(actors, g_queue_pop_head_link(&actors->unreceived)->data);
    }
    if (has_work(actors->current)) {
        join_queue(actors->current);
    }
    give_next_turn(actors);
}

static void end_turn(ActorNetwork *actors)
{
    if (actors->unreceived.head != NULL || actors->waiting.head != NULL) {
        kernel_atomically(hand_over, actors);
    } else {
        hand_over(actors); /* It has nothing to ask of the kernel. */
    }
}

void node_actor_check_speed(NodeActor *node_actor)
{
    if (node_actor->is_computing && node_actor->actors->checks_speed &&
        sg_host_get_speed(node_actor->host) * sg_host_get_available_speed(node_actor->host) <= 0) {
        node_actor->actors->stalled = node_actor;
        kernel_stop();
    }
}

/* Ends the turn. The message stays in the inbox meanwhile, where a power cut will find it. */
static void compute(NodeActor *node_actor)
{
    ActorNetwork *actors = node_actor->actors;
    node_actor->is_computing = true;
    node_actor_check_speed(node_actor);
    if (actors->stalled == node_actor) {
        end_turn(actors);
        return;
    }
    sg_exec_t execution = sg_actor_exec_init(actors->request_flops);
    sg_exec_start(execution);
    end_turn(actors);
    sg_exec_wait(execution);
    node_actor->is_computing = false;
    node_actor->has_computed = true;
    ask_for_early_turn(node_actor);
}

static bool must_compute(const NodeActor *node_actor)
{
    const ActorNetwork *actors = node_actor->actors;
    const Packet *packet = node_actor->inbox.head->data;
    return actors->request_flops > 0 && !node_actor->has_computed && !node_actor->is_retired &&
           world_plan(actors->world)->overlay->messages[packet->message->type].costs_flops;
}

static void take_turn(NodeActor *node_actor)
{
    if (node_actor->actors->first_arrival == node_actor) {
        node_actor->actors->first_arrival = NULL;
    }
    while (node_actor->has_computed ||
           (node_actor->outbox.head == NULL && node_actor->inbox.head != NULL)) {
        if (must_compute(node_actor)) {
            compute(node_actor);
            return;
        }
        node_actor->has_computed = false;
        world_deliver(node_actor->actors->world, g_queue_pop_head(&node_actor->inbox));
    }
    empty_outbox(node_actor);
    end_turn(node_actor->actors);
}

static bool may_close(const NodeActor *node_actor)
{
    return node_actor->is_retired && node_actor->sending == 0 &&
           node_actor->unsettled.head == NULL && !node_actor->is_addressed &&
           !node_actor->is_waiting && node_actor->actors->current != node_actor;
}

static void drop_actor(NodeActor *node_actor)
{
    kernel_set_receiver(node_actor->mailbox, NULL);
    node_actor->actor = NULL;
    node_actor->stack_top = NULL;
    node_actor->is_asleep = false;
}

/* Other actors have run since this one decided to. */
static void close_down(void *context)
{
    NodeActor *node_actor = context;
    if (may_close(node_actor)) {
        drop_actor(node_actor);
        g_clear_pointer(&node_actor->bell, sg_sem_destroy);
    }
}

static void live(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    NodeActor *node_actor = sg_actor_self_get_data();
    const_sg_actor_t self = sg_actor_self();
    while (node_actor->actor == self) {
        node_actor->stack_top = __builtin_frame_address(0);
        if (node_actor->actors->current == node_actor) {
            take_turn(node_actor);
        } else if (node_actor->unsettled.head != NULL) {
            transfer_settle(g_queue_pop_head_link(&node_actor->unsettled)->data);
        } else if (may_close(node_actor)) {
            kernel_atomically(close_down, node_actor);
        } else {
            node_actor->is_asleep = true;
            sg_sem_acquire(node_actor->bell);
            node_actor->is_asleep = false;
        }
    }
}

void node_actor_retire(NodeActor *node_actor)
{
    node_actor->is_retired = true;
    wake(node_actor);
}

static void lose_transfers(const NodeActor *node_actor)
{
    ActorNetwork *actors = node_actor->actors;
    const uint32_t node = (uint32_t)(node_actor - actors->node_actors);
    for (const GList *link = actors->in_flight.head; link != NULL;) {
        Transfer *transfer = link->data;
        const Packet *packet = transfer->cargo;
        link = link->next;
        if (packet->sender->index == node || packet->receiver->index == node) {
            world_lose(actors->world, give_up(actors, transfer));
        }
    }
}

void node_actor_power_off(NodeActor *node_actor)
{
    ActorNetwork *actors = node_actor->actors;
    assert(actors->unreceived.head == NULL);
    drop_actor(node_actor);
    node_actor->is_computing = false;
    node_actor->has_computed = false;
    lose_transfers(node_actor);
    while (node_actor->unsettled.head != NULL) {
        transfer_bury(g_queue_pop_head_link(&node_actor->unsettled)->data);
    }
    while (node_actor->inbox.head != NULL) {
        world_lose(actors->world, g_queue_pop_head(&node_actor->inbox));
    }
    while (node_actor->outbox.head != NULL) {
        world_lose(actors->world, g_queue_pop_head(&node_actor->outbox));
    }
    if (actors->current == node_actor) {
        give_next_turn(actors);
    }
}
