/*
 * The tree and the graph. A node knows its neighbours, floods broadcasts to them, and searches in
 * an expanding ring. The two differ only in how the links are drawn.
 */
#include "ringtree/extended/port.h"
#include "ringtree/protocol.h"

#include <glib.h>
#include <inttypes.h>

typedef struct {
    uint32_t degree;
} Settings;

static const ProtocolOption OPTIONS[] = {
    {"degree", "D", "4", "Children of a tree's node, or neighbours of a graph's",
     SETTING_INTEGER_32, offsetof(Settings, degree), .least = 2, .most = 1000},
    {0},
};

/* A node is the list of its neighbours. */
static void *create(G_GNUC_UNUSED NodeId id, G_GNUC_UNUSED const void *settings)
{
    return g_new0(IdList, 1);
}

static void destroy(void *neighbours)
{
    ids_clear(neighbours);
    g_free(neighbours);
}

static void restore(void *neighbours, const void *earlier)
{
    ids_extend(neighbours, earlier);
}

static void list_peers(const void *neighbours, IdList *peers)
{
    ids_extend(peers, neighbours);
}

static void found(G_GNUC_UNUSED void *node, G_GNUC_UNUSED Port *port,
                  G_GNUC_UNUSED const IdList *founders)
{
}

static void rejoin(G_GNUC_UNUSED void *node, Port *port, G_GNUC_UNUSED NodeId contact)
{
    port_finish(port, OUTCOME_OK, NULL);
}

/* A scope is the number of further hops allowed. */
static void cover_scope(const void *node, NodeId sender, uint64_t hops_left, Branches *branches)
{
    const IdList *neighbours = node;
    for (uint32_t i = 0; i < neighbours->count; i++) {
        if (neighbours->items[i] == sender) {
            continue;
        }
        if (hops_left == 0) {
            branches_mark_unfinished(branches);
        } else {
            branches_add(branches, neighbours->items[i], hops_left - 1);
        }
    }
}

static void cover_round(const void *node, uint32_t round, Branches *branches)
{
    const IdList *neighbours = node;
    for (uint32_t i = 0; i < neighbours->count; i++) {
        branches_add(branches, neighbours->items[i], round);
    }
}

static void cover_all(const void *node, Branches *branches)
{
    cover_round(node, UINT32_MAX, branches);
}

/* Links the founders at two positions, unless they are one and the same or linked already. */
static void add_link(const Founders *founders, uint32_t a, uint32_t b)
{
    if (a != b && !ids_contain(founders->nodes[a], founders->ids.items[b])) {
        ids_append(founders->nodes[a], founders->ids.items[b]);
        ids_append(founders->nodes[b], founders->ids.items[a]);
    }
}

/* A balanced tree, filled level by level in the deployment's order. */
static void link_tree(const void *settings, const Founders *founders)
{
    for (uint32_t child = 1; child < founders->ids.count; child++) {
        add_link(founders, child, (child - 1) / ((const Settings *)settings)->degree);
    }
}

/* Every node's place, so many times over, in random order. */
static uint32_t *shuffle_places(Random *random, uint32_t places, uint32_t length)
{
    uint32_t *order = g_new0(uint32_t, length);
    for (uint32_t i = 0; i < length; i++) {
        const uint32_t other = random_below(random, i + 1);
        order[i] = order[other];
        order[other] = i % places;
    }
    return order;
}

/* A connected random graph: one random cycle through all nodes, then random chords. */
static void link_graph(const void *settings, const Founders *founders)
{
    const uint32_t count = founders->ids.count;
    g_autofree uint32_t *cycle = shuffle_places(founders->random, count, count);
    for (uint32_t i = 0; i < count; i++) {
        add_link(founders, cycle[i], cycle[(i + 1) % count]);
    }
    /* A pair that would be a loop or a second link is dropped, so a few nodes fall short. */
    const uint32_t ends = count * (((const Settings *)settings)->degree - 2);
    g_autofree uint32_t *pairs = shuffle_places(founders->random, count, ends);
    for (uint32_t i = 0; i + 1 < ends; i += 2) {
        add_link(founders, pairs[i], pairs[i + 1]);
    }
}

static uint32_t count_reachable(const Inspection *inspection)
{
    const IdList *members = inspection_members(inspection);
    g_autofree bool *is_seen = g_new0(bool, members->count);
    g_autofree NodeId *reached = g_new(NodeId, members->count);
    uint32_t count = 1;
    reached[0] = members->items[0];
    is_seen[0] = true;
    for (uint32_t next = 0; next < count; next++) {
        const IdList *neighbours = inspection_peers(inspection, reached[next]);
        for (uint32_t i = 0; i < neighbours->count; i++) {
            const NodeId neighbour = neighbours->items[i];
            const uint32_t position = ids_lower_bound(members, neighbour);
            if (inspection_peers(inspection, neighbour) != NULL && !is_seen[position]) {
                is_seen[position] = true;
                reached[count++] = neighbour;
            }
        }
    }
    return count;
}

static void check(G_GNUC_UNUSED const void *settings, const Inspection *inspection,
                  Verdict *verdict)
{
    const IdList *members = inspection_members(inspection);
    for (uint32_t i = 0; i < members->count; i++) {
        const IdList *neighbours = inspection_peers(inspection, members->items[i]);
        for (uint32_t j = 0; j < neighbours->count; j++) {
            const IdList *back = inspection_peers(inspection, neighbours->items[j]);
            if (back == NULL || !ids_contain(back, members->items[i])) {
                verdict_fault(verdict, "node %" PRIu64 " has a link to %" PRIu64 ", which %s",
                              members->items[i], neighbours->items[j],
                              back == NULL ? "is not a live member" : "has none back");
            }
        }
    }
    const uint32_t reachable = members->count > 0 ? count_reachable(inspection) : 0;
    if (reachable < members->count) {
        verdict_fault(verdict, "node %" PRIu64 " can reach only %u of the %u members",
                      members->items[0], reachable, members->count);
    }
}

#define STATIC_PROTOCOL(link)                                                                      \
    {                                                                                              \
        .options = OPTIONS, .settings_size = sizeof(Settings), .create = create,                   \
        .destroy = destroy, .prepare = (link), .found = found, .join = rejoin, .restore = restore, \
        .cover_all = cover_all, .cover_scope = cover_scope, .cover_round = cover_round,            \
        .list_peers = list_peers, .check = check, .is_static = true, .lists_shared_options = true, \
        .waits_forever = true, .rounds_overlap = true                                              \
    }

const Protocol tree_protocol = STATIC_PROTOCOL(link_tree);
const Protocol graph_protocol = STATIC_PROTOCOL(link_graph);
