#include "sim/peer.h"

#include "base/prefetch.h"

#include <math.h>

enum {
    LOOKAHEAD = 8
};

static PerfectHash hash_ids(const GArray *specs)
{
    IdList ids = {0};
    ids_reserve(&ids, specs->len);
    for (uint32_t i = 0; i < specs->len; i++) {
        ids_append(&ids, g_array_index(specs, NodeSpec, i).id);
    }
    const PerfectHash hash = perfect_hash_new(&ids);
    ids_clear(&ids);
    return hash;
}

PeerTable peer_table_new(World *world, const WorldPlan *plan)
{
    const GArray *specs = plan->scenario->nodes;
    PeerTable table = {.block_bytes = sizeof(Peer) + runtime_size(plan->settings),
                       .busy_bytes =
                           sizeof(Peer) - offsetof(Peer, id) + runtime_busy_size(plan->settings),
                       .hash = hash_ids(specs),
                       .slots = g_new(uint32_t, specs->len),
                       .count = specs->len};
    table.blocks = g_malloc0_n(table.hash.slot_count, table.block_bytes);
    table.hosts = g_new0(uint32_t, table.hash.slot_count);
    for (uint32_t i = 0; i < specs->len; i++) {
        table.slots[i] = perfect_hash_slot(&table.hash, g_array_index(specs, NodeSpec, i).id);
    }
    for (uint32_t i = 0; i < specs->len; i++) {
        const NodeSpec *spec = &g_array_index(specs, NodeSpec, i);
        Peer *peer = peer_at(&table, i);
        *peer = (Peer){.spec = spec,
                       .joined_seconds = INFINITY,
                       .left_seconds = INFINITY,
                       .crash = REPAIR,
                       .index = i,
                       .id = spec->id,
                       .world = world,
                       .incarnation = &peer->first_incarnation,
                       .first_incarnation = {.peer = peer}};
    }
    return table;
}

static void clear_peer(Peer *peer)
{
    for (Incarnation *next = peer->incarnation; next != NULL;) {
        Incarnation *incarnation = next;
        next = incarnation->earlier;
        if (incarnation->runtime != NULL) {
            runtime_clear(incarnation->runtime);
        }
        if (incarnation != &peer->first_incarnation) {
            g_free(incarnation->runtime);
            g_free(incarnation);
        }
    }
}

void peer_table_clear(PeerTable *table)
{
    for (uint32_t i = 0; i < table->count; i++) {
        clear_peer(peer_at(table, i));
    }
    perfect_hash_clear(&table->hash);
    g_free(table->blocks);
    g_free(table->slots);
    g_free(table->hosts);
}

void peer_table_place(PeerTable *table, const uint32_t *hosts)
{
    for (uint32_t i = 0; i < table->count; i++) {
        table->hosts[table->slots[i]] = hosts != NULL ? hosts[i] : i;
    }
    for (uint32_t slot = 0; slot < table->hash.slot_count; slot++) {
        peer_in_slot(table, slot)->host = table->hosts[slot];
    }
}

Peer *peer_at(const PeerTable *table, uint32_t index)
{
    assert(index < table->count);
    if (index + LOOKAHEAD < table->count) {
        prefetch(peer_in_slot(table, table->slots[index + LOOKAHEAD]), sizeof(Peer));
    }
    return peer_in_slot(table, table->slots[index]);
}

Peer *peer_find(const PeerTable *table, NodeId id)
{
    Peer *peer = peer_in_slot(table, perfect_hash_slot(&table->hash, id));
    assert(peer->id == id && peer->world != NULL);
    return peer;
}

void peer_fetch(const PeerTable *table, uint32_t slot)
{
    prefetch_once(&peer_in_slot(table, slot)->id, table->busy_bytes);
}

void peer_create_node(Peer *peer, const ProtocolSettings *settings)
{
    void *storage = peer->incarnation == &peer->first_incarnation
                        ? peer->first_runtime
                        : g_malloc0(runtime_size(settings));
    peer->incarnation->runtime = runtime_init(storage, peer->id, settings);
}
