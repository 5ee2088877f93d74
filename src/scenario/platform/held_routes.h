/*
 * A matrix of round trips has millions of routes, on which SimGrid would spend most of a run's time
 * and memory. So those of one link, both ways, between two hosts of a large top Full zone, are left
 * out of its copy of the platform, and kept here until they are used.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

G_BEGIN_DECLS

typedef struct {
    uint32_t line; /* 0 if the pair has no route here. */
    uint32_t link;
} HeldRoute;

typedef struct {
    GPtrArray *hosts; /* Names, by number. */
    GPtrArray *links; /* Likewise. */
    HeldRoute *routes;
    bool has_bypasses; /* Then a pair may take another route than its own. */
} HeldRoutes;

/* NULL for two numbers that no route here could join. */
static inline HeldRoute *held_route(const HeldRoutes *held, uint32_t from, uint32_t to)
{
    return held != NULL && from != to && MAX(from, to) < held->hosts->len
               ? &held->routes[(size_t)MIN(from, to) * held->hosts->len + MAX(from, to)]
               : NULL;
}

/* The hosts' names are yet to be added. NULL if memory is short. */
HeldRoutes *held_routes_new(uint32_t host_count);
void held_routes_free(HeldRoutes *held);

G_END_DECLS
