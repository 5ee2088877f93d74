#include "sim/post.h"

#include "base/prefetch.h"
#include "sim/activity.h"
#include "sim/observer.h"

#include <string.h>

enum {
    FEW_PACKETS = 256
};

static Packet *pack(World *world, PacketList *list, Incarnation *author, OperationId cause,
                    const Letter *letter)
{
    const size_t size = sizeof(Packet) + message_size_for(letter);
    Packet *packet = pool_take(&world->event_queue.pool, size);
    packet->arrival.size = (uint32_t)MIN(size, UINT32_MAX);
    packet->carrier = NULL;
    packet->author = author;
    packet->sender = author->peer;
    packet->is_duplicate = false;
    packet->message = message_write(packet + 1, packet->sender->id, cause, letter);
    packet->older = list->newest;
    packet->newer = NULL;
    *(list->newest != NULL ? &list->newest->newer : &list->oldest) = packet;
    list->newest = packet;
    list->count++;
    activity_hold(world, cause);
    return packet;
}

static void unpack(World *world, PacketList *list, Packet *packet)
{
    *(packet->older != NULL ? &packet->older->newer : &list->oldest) = packet->newer;
    *(packet->newer != NULL ? &packet->newer->older : &list->newest) = packet->older;
    list->count--;
    activity_release(world, packet->message->cause);
    pool_return(&world->event_queue.pool, packet, packet->arrival.size);
}

static void discard(World *world, Packet *packet)
{
    assert(packet->receiver->id == packet->message->to && packet->receiver->world == world &&
           "a letter must go to a node of the deployment");
    unpack(world, &world->packets, packet);
}

static bool crosses_partition(const World *world, const Packet *packet)
{
    return world->last_side != SIDE_CONNECTED && packet->sender->side != packet->receiver->side;
}

G_GNUC_NO_INLINE static void observe(const World *world, const Packet *packet, Fate fate)
{
    const Message *message = packet->message;
    observers_show(world, &(Passage){message, world->plan.overlay->messages[message->type].name,
                                     packet->bytes, packet->sent, fate, world_now(world)});
}

G_GNUC_NO_INLINE static void lose(World *world, Packet *packet, Fate fate)
{
    world->injected_losses += fate == FATE_RANDOM_LOSS || fate == FATE_PARTITION;
    if (!packet->is_duplicate) {
        counters_dropped(world->counters, fate_is_loss(fate));
    }
    observe(world, packet, fate);
    discard(world, packet);
}

static void transmit(World *world, Packet *packet)
{
    /* The second way reads nothing, so work goes on while the receiver is being fetched. */
    packet->addressee =
        world->had_rejoin ? packet->receiver->incarnation : &packet->receiver->first_incarnation;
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

static Packet *address(World *world, Incarnation *author, OperationId cause, const Letter *letter)
{
    const uint32_t slot = perfect_hash_slot(&world->peers.hash, letter->to);
    const uint32_t host = world->peers.hosts[slot];
    /* Among many messages this one's turn is far off, and the event queue will ask in time. */
    if (world->packets.count < FEW_PACKETS) {
        peer_fetch(&world->peers, slot);
    }
    Packet *packet = pack(world, &world->packets, author, cause, letter);
    packet->receiver = peer_in_slot(&world->peers, slot);
    packet->receiver_host = host;
    packet->arrival.subject = &packet->receiver->id;
    packet->sent = world_now(world);
    packet->is_waiting = world->network.enqueue != NULL;
    const MessageSize size =
        message_size(packet->message, &world->plan.overlay->messages[letter->type]);
    packet->bytes = size.own + size.payload;
    packet->weight =
        (world->plan.message_bytes != 0 ? world->plan.message_bytes : size.own) + size.payload;
    return packet;
}

bool packet_matches(const Packet *packet, const Peer *sender, const Letter *letter)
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
               ? network->withdraw(network->context, port->incarnation->peer, letter)
               : 0;
}

Packet *world_duplicate(World *world, const Packet *packet)
{
    const Message *message = packet->message;
    Letter letter = message_readdress(message, message->to);
    letter.receipt = message->receipt;
    Packet *duplicate = address(world, packet->author, message->cause, &letter);
    duplicate->addressee = packet->addressee;
    duplicate->is_duplicate = true;
    world->had_duplicates = true;
    return duplicate;
}

HOT_PATH void port_send(Port *port, const Letter *letter)
{
    World *world = port->world;
    assert(letter->type < world->plan.overlay->message_end);
    assert(message_fits(&world->plan.overlay->messages[letter->type], letter));
    if (letter->to == port->incarnation->peer->id) {
        pack(world, &world->own_letters, port->incarnation, port->operation, letter);
        return;
    }
    Packet *packet = address(world, port->incarnation, port->operation, letter);
    if (packet->is_waiting) {
        world->network.enqueue(world->network.context, packet);
    } else {
        transmit(world, packet);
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
    while (world->own_letters.oldest != NULL) {
        Packet *packet = world->own_letters.oldest;
        if (!incarnation->is_silent) {
            handle(world, incarnation, packet->message);
        }
        unpack(world, &world->own_letters, packet);
    }
    if (world->shows_states) {
        observers_show_state(world, incarnation->peer);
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
    const Peer *sender = packet->sender;
    Fate fate = FATE_FAILED_LINK;
    if (packet->addressee->is_silent || is_unpowered(world, packet->receiver->index)) {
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
    for (Packet *next = world->packets.oldest; next != NULL && network->has_lost != NULL;) {
        Packet *packet = next;
        next = packet->newer;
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
        counters_received(world->counters, packet, now);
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
