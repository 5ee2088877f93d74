/* The explorer's faults: drawn from the seed, and aimed at single messages where that finds more.
 */
#pragma once

#include "ringtree/extended/workload.h"
#include "sim/packet.h"

/* A mix without its times. */
FaultMix injector_draw_mix(GRand *random);
/* Adds the mix's partitions to the scenario, and leaves its other faults for the run. */
void injector_plan_partitions(GRand *random, const FaultMix *mix, Scenario *scenario);

typedef struct Injector Injector;

/* The world must have begun, and the mix must outlive the injector. */
Injector *injector_new(World *world, const FaultMix *mix);
void injector_free(Injector *injector);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Injector, injector_free)

/* How many copies of a packet that is being sent will arrive: 0, 1 or 2. It may crash either end.
 */
uint32_t injector_copies(Injector *injector, const Packet *packet);
/* Whether the sender has just crashed, so that a packet with no copy was never really sent. */
bool injector_has_struck_sender(const Injector *injector, const Packet *packet);
