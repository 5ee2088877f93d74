/* Which nodes of a deployment are settled members, as time goes by. */
#pragma once

#include "scenario/node_index.h"

typedef struct Presence Presence;

/* A node counts from `margin` seconds after its join until as long before its departure. */
Presence *presence_new(const Scenario *scenario, const NodeIndex *index, double margin);
void presence_free(Presence *presence);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Presence, presence_free)

/* The last join or departure up to the horizon. */
double presence_last_change(const Presence *presence);
uint32_t presence_count_at(const Presence *presence, double time);
/* Whether its departure is past, or within the margin. */
bool presence_is_leaving(const Presence *presence, const NodeSpec *node, double time);

/*
 * Takes a random member out, or returns NULL. It comes back only through presence_put_back. Times
 * must not decrease from one call to the next.
 */
const NodeSpec *presence_take(Presence *presence, GRand *random, double time);
void presence_put_back(Presence *presence, const NodeSpec *node);
