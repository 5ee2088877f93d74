#include "net/memory/injector.h"

#include "base/random.h"
#include "sim/membership.h"

#include <math.h>

/* A crash strikes at a time, or at the so-manyth message after it that is not maintenance. */
typedef struct {
    Injector *injector;
    double time;
    uint32_t countdown;
    Peer *victim; /* NULL until it is chosen. */
} PlannedCrash;

struct Injector {
    World *world;
    const FaultMix *mix;
    GRand *random;
    PlannedCrash *crashes;
    const Peer *dying; /* It crashed in the middle of the handler that is running. */
};

FaultMix injector_draw_mix(GRand *random)
{
    static const uint32_t crashes[] = {0, 1, 1, 1, 2, 2, 3, 6};
    static const uint32_t partitions[] = {0, 0, 0, 1, 1, 2};
    static const double rates[] = {0, 0, 0, 0.02, 0.1, 0.3};
    FaultMix mix = {.crashes = RANDOM_PICK(random, crashes)};
    mix.crashes_rejoin = g_rand_boolean(random);
    mix.partitions = RANDOM_PICK(random, partitions);
    mix.loss = RANDOM_PICK(random, rates);
    mix.duplication = RANDOM_PICK(random, rates);
    return mix;
}

static double draw_between(GRand *random, double start, double end)
{
    return start + (end - start) * g_rand_double(random);
}

static void plan_partition(GRand *random, const FaultMix *mix, Scenario *scenario, const char *side)
{
    const double start = draw_between(random, mix->start, mix->end);
    const double end = g_rand_boolean(random) ? mix->end : draw_between(random, start, mix->end);
    const double share = g_rand_boolean(random) ? 0 : g_rand_double(random) / 2;
    const uint32_t surely = random_below(random, scenario->nodes->len);
    for (uint32_t i = 0; i < scenario->nodes->len; i++) {
        if (i == surely || g_rand_double(random) < share) {
            const NodeId id = g_array_index(scenario->nodes, NodeSpec, i).id;
            const EventSpec events[] = {{start, id, KIND_DISCONNECT, .argument = side},
                                        {end, id, .kind = KIND_RECONNECT}};
            g_array_append_vals(scenario->events, events, G_N_ELEMENTS(events));
        }
    }
}

void injector_plan_partitions(GRand *random, const FaultMix *mix, Scenario *scenario)
{
    static const char *const sides[] = {"east", "west", "west", NULL};
    for (uint32_t i = 0; i < mix->partitions; i++) {
        plan_partition(random, mix, scenario, RANDOM_PICK(random, sides));
    }
}

static void rejoin(void *data)
{
    const PlannedCrash *strike = data;
    if (strike->victim->phase == PEER_OUT) {
        membership_rejoin(strike->victim, world_now(strike->injector->world));
    }
}

static void crash(void *data)
{
    PlannedCrash *strike = data;
    Injector *injector = strike->injector;
    const double now = world_now(injector->world);
    /* Struck in the last handler of its departure, it gets no crash row: only messages were lost.
     */
    if (injector->dying == strike->victim && strike->victim->phase == PEER_OUT) {
        injector->world->injected_losses++;
    }
    injector->dying = NULL;
    membership_crash(strike->victim, now);
    if (injector->mix->crashes_rejoin && random_below(injector->random, 4) > 0) {
        const double wait = (injector->mix->end - now) * pow(1e-3, g_rand_double(injector->random));
        world_schedule(injector->world, now + wait, rejoin, strike);
    }
}

Injector *injector_new(World *world, const FaultMix *mix)
{
    Injector *injector = g_new(Injector, 1);
    *injector = (Injector){world, mix, random_stream(world->plan.seed, "faults"),
                           .crashes = g_new(PlannedCrash, mix->crashes)};
    double time = 0;
    for (uint32_t i = 0; i < mix->crashes; i++) {
        GRand *random = injector->random;
        /* Crashes close together meet each other's repairs. */
        if (i == 0 || g_rand_boolean(random)) {
            time = g_rand_boolean(random) ? mix->start : draw_between(random, mix->start, mix->end);
        }
        PlannedCrash *strike = &injector->crashes[i];
        *strike =
            (PlannedCrash){injector, time, .countdown = (uint32_t)pow(200, g_rand_double(random))};
        if (random_below(random, 3) == 0) {
            strike->victim = &world->peers[random_below(random, world->peer_count)];
            world_schedule(world, time, crash, strike);
        }
    }
    return injector;
}

void injector_free(Injector *injector)
{
    g_rand_free(injector->random);
    g_free(injector->crashes);
    g_free(injector);
}

static void count_down(Injector *injector, const Packet *packet, double now)
{
    for (uint32_t i = 0; i < injector->mix->crashes; i++) {
        PlannedCrash *strike = &injector->crashes[i];
        if (strike->victim == NULL && now >= strike->time && --strike->countdown == 0) {
            const bool hits_sender = g_rand_boolean(injector->random);
            strike->victim =
                &injector->world->peers[hits_sender ? packet->sender : packet->receiver];
            injector->dying = hits_sender ? strike->victim : injector->dying;
            world_schedule(injector->world, now, crash, strike);
        }
    }
}

bool injector_has_struck_sender(const Injector *injector, const Packet *packet)
{
    return injector->dying == &injector->world->peers[packet->sender];
}

uint32_t injector_copies(Injector *injector, const Packet *packet)
{
    const FaultMix *mix = injector->mix;
    const double now = world_now(injector->world);
    if (now < mix->start || now >= mix->end) {
        return 1;
    }
    if (packet->message->cause != MAINTENANCE) {
        count_down(injector, packet, now);
    }
    if (injector_has_struck_sender(injector, packet) ||
        (mix->loss > 0 && g_rand_double(injector->random) < mix->loss)) {
        return 0;
    }
    return mix->duplication > 0 && g_rand_double(injector->random) < mix->duplication ? 2 : 1;
}
