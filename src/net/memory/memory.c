#include "net/memory/memory.h"

#include "base/random.h"
#include "sim/membership.h"
#include "sim/network.h"

#include <math.h>

enum {
    CHANNELS = 4096
};

/* Each run draws one of these, since each brings out different races. */
typedef enum {
    DELAYS_UNIFORM,
    DELAYS_OF_ALL_SCALES,
    DELAYS_RARELY_LONG,
    DELAYS_BY_RECEIVER,
    DELAYS_BY_TYPE,
    DELAY_LAW_COUNT,
} DelayLaw;

typedef struct RandomNetwork RandomNetwork;

/* An injection during the run. */
typedef struct {
    RandomNetwork *network;
    const Injection *injection;
    Victim *victim;
    uint32_t messages;
} ActiveFault;

struct RandomNetwork {
    World *world;
    DelayLaw law;
    uint64_t salt;
    double longest_delay_seconds;
    double now;
    ActiveFault *faults;
    uint32_t fault_count;
    const Peer *dying;       /* It crashed in the middle of the handler that is running. */
    uint32_t sent[CHANNELS]; /* Messages so far, by a hash of sender, receiver and type. */
};

static uint64_t scramble(uint64_t state, uint64_t word)
{
    uint64_t mixed = (state + word + 1) * UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 32) * UINT64_C(0xD6E8FEB86659FD93);
    return mixed ^ mixed >> 32;
}

/* The next number in [0, 1) of a stream. */
static double draw(uint64_t *stream)
{
    *stream = scramble(*stream, 0);
    return (double)(*stream >> 11) * 0x1p-53;
}

/* A number in [0, 1) that is fixed for the run. */
static double trait(const RandomNetwork *network, uint64_t subject)
{
    uint64_t stream = scramble(network->salt, subject);
    return draw(&stream);
}

/*
 * A message's fate depends on its ends, its type and how many such came before, but not on other
 * traffic. So most of a schedule goes as it did when a part is taken out.
 */
static uint64_t stream_of(RandomNetwork *network, const Message *message)
{
    const uint64_t channel =
        scramble(scramble(scramble(network->salt, message->from), message->to), message->type);
    return scramble(channel, network->sent[channel % CHANNELS]++);
}

static double draw_share(const RandomNetwork *network, const Message *message, uint64_t *stream)
{
    const double share = 0.001 + 0.999 * draw(stream);
    switch (network->law) {
    case DELAYS_OF_ALL_SCALES:
        return pow(1e-4, share);
    case DELAYS_RARELY_LONG:
        return draw(stream) < 0.05 ? share : share / 100;
    case DELAYS_BY_RECEIVER:
        return share * pow(1e-3, trait(network, message->to));
    case DELAYS_BY_TYPE:
        return share * pow(1e-3, trait(network, message->type));
    default:
        return share;
    }
}

static void deliver(void *data)
{
    Packet *packet = data;
    world_deliver(packet->carrier, packet);
}

static void carry(const RandomNetwork *network, Packet *packet, uint64_t *stream)
{
    const double delay =
        draw_share(network, packet->message, stream) * network->longest_delay_seconds;
    packet->carrier = network->world;
    packet->arrival.action = deliver;
    event_queue_add_arrival(world_event_queue(network->world), &packet->arrival, network->now,
                            delay);
}

static void rejoin(void *data)
{
    const ActiveFault *fault = data;
    Peer *peer = world_peer(fault->network->world, fault->victim->node);
    if (peer->phase == PEER_OUT) {
        membership_rejoin(peer, fault->network->now);
    }
}

static void crash(void *data)
{
    ActiveFault *fault = data;
    RandomNetwork *network = fault->network;
    const Injection *injection = fault->injection;
    Peer *peer = world_peer(network->world, fault->victim->node);
    /* Struck in the last handler of its departure, it gets no crash row: only messages were lost.
     */
    if (network->dying == peer && peer->phase == PEER_OUT) {
        network->world->injected_losses++;
    }
    network->dying = NULL;
    membership_crash(peer, network->now);
    if (isfinite(injection->down_seconds)) {
        world_schedule(network->world, MIN(network->now + injection->down_seconds, injection->end),
                       rejoin, fault);
    }
}

static void count_towards_crash(ActiveFault *fault, const Packet *packet)
{
    RandomNetwork *network = fault->network;
    const Message *message = packet->message;
    if (message->cause != MAINTENANCE && ++fault->messages == fault->injection->message) {
        const bool hits_sender = fault->injection->kind == INJECT_SENDER_CRASH;
        *fault->victim = (Victim){true, hits_sender ? message->from : message->to, network->now};
        network->dying = hits_sender ? packet->sender : network->dying;
        world_schedule(network->world, network->now, crash, fault);
    }
}

static void transmit(void *context, Packet *packet)
{
    RandomNetwork *network = context;
    uint64_t stream = stream_of(network, packet->message);
    const double loss_draw = draw(&stream);
    const double duplicate_draw = draw(&stream);
    bool is_lost = false;
    bool is_duplicated = false;
    for (uint32_t i = 0; i < network->fault_count; i++) {
        const Injection *injection = network->faults[i].injection;
        if (network->now < injection->start || network->now >= injection->end) {
            continue;
        }
        if (injection->kind == INJECT_LOSS) {
            is_lost |= loss_draw < injection->probability;
        } else if (injection->kind == INJECT_DUPLICATES) {
            is_duplicated |= duplicate_draw < injection->probability;
        } else {
            count_towards_crash(&network->faults[i], packet);
        }
    }
    if (network->dying == packet->sender) {
        world_lose(network->world, packet);
    } else if (is_lost) {
        world_inject_loss(network->world, packet);
    } else {
        carry(network, packet, &stream);
        if (is_duplicated) {
            carry(network, world_duplicate(network->world, packet), &stream);
        }
    }
}

/* Nodes stand at random points of a line. It guides choices, not delays. */
static double position(const RandomNetwork *network, uint32_t node)
{
    return trait(network, peer_at(&network->world->peers, node)->id);
}

static double latency(void *context, uint32_t from, uint32_t to)
{
    const RandomNetwork *network = context;
    return fabs(position(network, from) - position(network, to)) * network->longest_delay_seconds;
}

static double round_trip(void *context, uint32_t from, uint32_t to)
{
    return 2 * latency(context, from, to);
}

static uint32_t site(void *context, uint32_t node)
{
    enum {
        SITES = 4 /* Equal parts of that line. */
    };
    return (uint32_t)(position(context, node) * SITES);
}

void memory_run(World *world, double longest_delay_seconds)
{
    memory_run_with_faults(world, longest_delay_seconds, NULL, 0, NULL);
}

void memory_run_with_faults(World *world, double longest_delay_seconds, const Injection *injections,
                            uint32_t count, Victim *victims)
{
    const WorldPlan *plan = world_plan(world);
    g_autoptr(GRand) random = random_stream(plan->seed, "delays");
    g_autofree ActiveFault *faults = g_new(ActiveFault, count);
    RandomNetwork network = {.world = world,
                             .longest_delay_seconds = longest_delay_seconds,
                             .faults = faults,
                             .fault_count = count};
    network.law = (DelayLaw)random_below(random, DELAY_LAW_COUNT);
    network.salt = random_bits(random);
    for (uint32_t i = 0; i < count; i++) {
        faults[i] = (ActiveFault){&network, &injections[i], .victim = &victims[i]};
    }
    settings_expect_round_trip(plan->settings, 2 * longest_delay_seconds, 0);
    world_begin(world, &(Network){&network, .clock = &network.now, .transmit = transmit,
                                  .latency = latency, .round_trip = round_trip, .site = site});
    while (event_queue_next_time(world_event_queue(world), &network.now)) {
        event_queue_run_next(world_event_queue(world));
    }
    world_end(world);
}
