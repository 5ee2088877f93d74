/* What a network tells a world. */
#pragma once

#include "base/progress.h"
#include "sim/event_queue.h"
#include "sim/post.h"
#include "sim/world.h"

/* Fills the event queue. The network then runs what is due and carries packets, until neither is
 * left.
 */
void world_begin(World *world, const Network *network);
EventQueue *world_event_queue(World *world);

void world_power_off(World *world, uint32_t node);
/* The node's host is on again. No handler runs before this returns. */
void world_power_on(World *world, uint32_t node);

/* Packets still on their way are lost. */
void world_end(World *world);

typedef struct {
    uint32_t packets;        /* On their way. */
    uint32_t keyed_requests; /* Lookups, puts, gets and deletions that have not ended. */
} WorldLoad;

WorldLoad world_load(const World *world);

void world_show_progress(const World *world, Progress *progress);
