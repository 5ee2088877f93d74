/* A connected random graph: one random cycle through all nodes, then random chords. */
#include "static/mesh.h"

#include "base/random.h"

/* Every node's place, so many times over, in random order. */
static uint32_t *shuffle_places(GRand *random, uint32_t places, uint32_t length)
{
    uint32_t *order = g_new0(uint32_t, length);
    for (uint32_t i = 0; i < length; i++) {
        const uint32_t other = random_below(random, i + 1);
        order[i] = order[other];
        order[other] = i % places;
    }
    return order;
}

static void link_graph(const void *settings, const Census *nodes, GRand *random)
{
    const uint32_t count = nodes->count;
    g_autofree uint32_t *cycle = shuffle_places(random, count, count);
    for (uint32_t i = 0; i < count; i++) {
        mesh_link(&nodes->members[cycle[i]], &nodes->members[cycle[(i + 1) % count]]);
    }
    /* A pair that would be a loop or a second link is dropped, so a few nodes fall short. */
    const uint32_t ends = count * (((const MeshSettings *)settings)->degree - 2);
    g_autofree uint32_t *pairs = shuffle_places(random, count, ends);
    for (uint32_t i = 0; i + 1 < ends; i += 2) {
        mesh_link(&nodes->members[pairs[i]], &nodes->members[pairs[i + 1]]);
    }
}

const Overlay graph_overlay = {.name = "graph", .prepare = link_graph, MESH_CALLBACKS};
