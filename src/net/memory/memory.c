#include "net/memory/memory.h"

#include "base/random.h"
#include "net/memory/injector.h"
#include "sim/network.h"

#include <math.h>

/* Each run draws one of these, since each brings out different races. */
typedef enum {
    DELAYS_UNIFORM,
    DELAYS_OF_ALL_SCALES,
    DELAYS_RARELY_LONG,
    DELAYS_BY_RECEIVER,
    DELAYS_BY_TYPE,
    DELAY_LAW_COUNT,
} DelayLaw;

typedef struct {
    World *world;
    GRand *random;
    DelayLaw law;
    uint64_t salt;
    double longest_delay_seconds;
    double now;
    Injector *injector; /* NULL without faults. */
} RandomNetwork;

/* A number in [0, 1) that is fixed for the run. */
static double trait(const RandomNetwork *memory, uint64_t subject)
{
    uint64_t mixed = (subject + memory->salt) * UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 32) * UINT64_C(0xD6E8FEB86659FD93);
    return ldexp((double)(mixed >> 11), -53);
}

static double draw_share(const RandomNetwork *memory, const Packet *packet)
{
    const double draw = g_rand_double_range(memory->random, 0.001, 1);
    switch (memory->law) {
    case DELAYS_OF_ALL_SCALES:
        return pow(1e-4, draw);
    case DELAYS_RARELY_LONG:
        return random_below(memory->random, 20) == 0 ? draw : draw / 100;
    case DELAYS_BY_RECEIVER:
        return draw * pow(1e-3, trait(memory, packet->receiver));
    case DELAYS_BY_TYPE:
        return draw * pow(1e-3, trait(memory, packet->message->type));
    default:
        return draw;
    }
}

static void deliver(void *data)
{
    Packet *packet = data;
    world_deliver(packet->carrier, packet);
}

static void carry(const RandomNetwork *memory, Packet *packet)
{
    const double delay = draw_share(memory, packet) * memory->longest_delay_seconds;
    packet->carrier = memory->world;
    event_queue_add_brief(world_event_queue(memory->world), memory->now + delay, deliver, packet);
}

static void transmit(void *context, Packet *packet)
{
    const RandomNetwork *memory = context;
    const uint32_t copies =
        memory->injector != NULL ? injector_copies(memory->injector, packet) : 1;
    if (copies == 0) {
        (injector_has_struck_sender(memory->injector, packet) ? world_lose : world_inject_loss)(
            memory->world, packet);
        return;
    }
    carry(memory, packet);
    if (copies == 2) {
        carry(memory, world_duplicate(memory->world, packet));
    }
}

static double now(void *context)
{
    return ((const RandomNetwork *)context)->now;
}

/* Nodes stand at random points of a line. It guides choices, not delays. */
static double latency(void *context, uint32_t from, uint32_t to)
{
    const RandomNetwork *memory = context;
    return fabs(trait(memory, from) - trait(memory, to)) * memory->longest_delay_seconds;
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
    return (uint32_t)(trait(context, node) * SITES);
}

void memory_run(World *world, double longest_delay_seconds)
{
    memory_run_with_faults(world, longest_delay_seconds, NULL);
}

void memory_run_with_faults(World *world, double longest_delay_seconds, const FaultMix *mix)
{
    const WorldPlan *plan = world_plan(world);
    g_autoptr(GRand) random = random_stream(plan->seed, "delays");
    RandomNetwork memory = {
        .world = world, .random = random, .longest_delay_seconds = longest_delay_seconds};
    memory.law = (DelayLaw)random_below(random, DELAY_LAW_COUNT);
    memory.salt = random_bits(random);
    settings_expect_round_trip(plan->settings, 2 * longest_delay_seconds);
    world_begin(world, &(Network){&memory, .now = now, .transmit = transmit, .latency = latency,
                                  .round_trip = round_trip, .site = site});
    g_autoptr(Injector) injector = mix != NULL ? injector_new(world, mix) : NULL;
    memory.injector = injector;
    while (event_queue_next_time(world_event_queue(world), &memory.now)) {
        event_queue_run_next(world_event_queue(world));
    }
    world_end(world);
}
