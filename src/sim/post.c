#include "sim/post.h"

#include "sim/activity.h"
#include "sim/observer.h"

#include <string.h>

/* The message lies in the same block. */
static Packet *enlist(World *world, Packet contents, NodeId from, OperationId cause,
                      const Letter *letter)
{
    Packet *packet = g_malloc(sizeof(Packet) + message_size_for(letter));
    *packet = contents;
    packet->message = message_write(packet + 1, from, cause, letter);
    packet->link = (GList){.data = packet};
    g_queue_push_tail_link(&world->packets, &packet->link);
    return packet;
}

static bool crosses_partition(const World *world, const Packet *packet)
{
    return world->last_side != SIDE_CONNECTED &&
           world->peers[packet->sender].side != world->peers[packet->receiver].side;
}

static void observe(const World *world, const Packet *packet, Fate fate)
{
    const Message *message = packet->message;
    observers_show(world, &(Passage){message, world->plan.overlay->messages[message->type].name,
                                     packet->bytes, packet->sent, fate, world_now(world)});
}

static void discard(World *world, Packet *packet)
{
    activity_release(world, packet->message->cause);
    g_queue_unlink(&world->packets, &packet->link);
    g_free(packet);
}

static void lose(World *world, Packet *packet, Fate fate)
{
    world->injected_losses += fate == FATE_RANDOM_LOSS || fate == FATE_PARTITION;
    if (!packet->is_duplicate) {
        counters_dropped(world->counters, fate == FATE_STOPPED);
    }
    observe(world, packet, fate);
    discard(world, packet);
}

static void transmit(World *world, Packet *packet)
{
    /* The second way reads nothing, so work goes on while the receiver is being fetched. */
    packet->addressee = world->had_rejoin ? world->peers[packet->receiver].incarnation
                                          : &world->peers[packet->receiver].first_incarnation;
    counters_sent(world->counters, packet);
    if (crosses_partition(world, packet)) {
        lose(world, packet, FATE_PARTITION);
    } else if (world->loss_random != NULL && g_rand_double(world->loss_random) < world->plan.loss) {
        world_inject_loss(world, packet);
    } else {
        world->network.transmit(world->network.context, packet);
    }
}

bool world_launch(World *world, Packet *packet)
{
    assert(packet->is_waiting);
    packet->sent = world_now(world);
    if (packet->author->has_crashed || world_has_stopped(world, packet->sent)) {
        discard(world, packet);
        return false;
    }
    observers_catch_up(world, packet->sent);
    packet->is_waiting = false;
    transmit(world, packet);
    return true;
}

static void post(const Port *port, const Letter *letter)
{
    World *world = port->world;
    const Peer *sender = port->incarnation->peer;
    Packet *packet = enlist(world,
                            (Packet){.sender = sender->index,
                                     .receiver = world_approach(world, letter->to),
                                     .author = port->incarnation,
                                     .is_waiting = world->network.enqueue != NULL,
                                     .sent = world_now(world)},
                            sender->id, port->operation, letter);
    const MessageSize size =
        message_size(packet->message, &world->plan.overlay->messages[letter->type]);
    packet->bytes = size.own + size.payload;
    packet->weight =
        (world->plan.message_bytes != 0 ? world->plan.message_bytes : size.own) + size.payload;
    if (packet->is_waiting) {
        world->network.enqueue(world->network.context, packet);
    } else {
        transmit(world, packet);
    }
}

bool packet_matches(const Packet *packet, uint32_t sender, const Letter *letter)
{
    const Message *message = packet->message;
    return packet->sender == sender && message->to == letter->to && message->type == letter->type &&
           letter->body_size <= message_body_size(message) &&
           (letter->body_size == 0 || memcmp(message->words, letter->body, letter->body_size) == 0);
}

uint32_t port_withdraw(Port *port, const Letter *letter)
{
    const Network *network = &port->world->network;
    return network->withdraw != NULL
               ? network->withdraw(network->context, port->incarnation->peer->index, letter)
               : 0;
}

Packet *world_duplicate(World *world, const Packet *packet)
{
    const Message *message = packet->message;
    Letter letter = message_readdress(message, message->to);
    letter.receipt = message->receipt;
    Packet *duplicate = enlist(world, *packet, message->from, message->cause, &letter);
    duplicate->is_duplicate = true;
    world->had_duplicates = true;
    activity_hold(world, packet->message->cause);
    return duplicate;
}

void port_send(Port *port, const Letter *letter)
{
    World *world = port->world;
    assert(letter->type < world->plan.overlay->message_end);
    assert(message_fits(&world->plan.overlay->messages[letter->type], letter));
    activity_hold(world, port->operation);
    const NodeId self = port->incarnation->peer->id;
    if (letter->to == self) {
        g_queue_push_tail(&world->own_letters, message_new(self, port->operation, letter));
    } else {
        post(port, letter);
    }
}

static void handle(World *world, Incarnation *incarnation, const Message *message)
{
    Port port = {world, incarnation, message->cause};
    dispatch_message(&port, message);
}

void incarnation_read_own_letters(Incarnation *incarnation)
{
    World *world = incarnation->peer->world;
    while (world->own_letters.head != NULL) {
        g_autofree Message *message = g_queue_pop_head(&world->own_letters);
        if (!incarnation->is_silent) {
            handle(world, incarnation, message);
        }
        activity_release(world, message->cause);
    }
    if (world->shows_states) {
        observers_show_state(world, incarnation->peer->id);
    }
}

void peer_command(Peer *peer, OperationId operation, const Command *command)
{
    World *world = peer->world;
    Port port = {world, peer->incarnation, operation};
    activity_hold(world, operation);
    dispatch_command(&port, command);
    incarnation_read_own_letters(peer->incarnation);
    activity_release(world, operation);
}

static bool is_unpowered(const World *world, uint32_t node)
{
    const Network *network = &world->network;
    return network->is_powered != NULL && !network->is_powered(network->context, node);
}

/* A network loses a packet only when a host at either end goes off, or a link between them. */
void world_lose(World *world, Packet *packet)
{
    if (packet->is_waiting) {
        discard(world, packet);
        return;
    }
    const Peer *sender = &world->peers[packet->sender];
    Fate fate = FATE_FAILED_LINK;
    if (packet->addressee->is_silent || is_unpowered(world, packet->receiver)) {
        fate = FATE_DEAD_RECEIVER;
    } else if (sender->incarnation->is_silent || sender->started_seconds > packet->sent) {
        fate = FATE_DEAD_SENDER;
    }
    world_has_stopped(world, world_now(world));
    lose(world, packet, fate);
}

void world_inject_loss(World *world, Packet *packet)
{
    lose(world, packet, FATE_RANDOM_LOSS);
}

void world_collect_losses(World *world)
{
    const Network *network = &world->network;
    for (GList *link = world->packets.head; link != NULL && network->has_lost != NULL;) {
        Packet *packet = link->data;
        link = link->next;
        if (network->has_lost(network->context, packet)) {
            world_lose(world, packet);
        }
    }
}

void world_deliver(World *world, Packet *packet)
{
    Incarnation *incarnation = packet->addressee;
    const double now = world_now(world);
    const Fate fate = world_has_stopped(world, now)                            ? FATE_STOPPED
                      : incarnation->is_silent || incarnation->runtime == NULL ? FATE_DEAD_RECEIVER
                      : crosses_partition(world, packet)                       ? FATE_PARTITION
                                                                               : FATE_ARRIVED;
    if (fate != FATE_ARRIVED) {
        lose(world, packet, fate);
        return;
    }
    observers_catch_up(world, now);
    if (!packet->is_duplicate) {
        counters_received(world->counters, packet->receiver, packet->bytes, now);
    }
    activity_note_arrival(world, packet,
                          world->plan.overlay->messages[packet->message->type].payload_end > 0);
    if (world->shows_arrivals) {
        observe(world, packet, FATE_ARRIVED);
    }
    handle(world, incarnation, packet->message);
    incarnation_read_own_letters(incarnation);
    discard(world, packet);
}
