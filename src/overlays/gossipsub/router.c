#include "gossipsub/router.h"

#include <string.h>

enum {
    CACHED_HEARTBEATS = 5,
    GOSSIPED_HEARTBEATS = 3,
    SEEN_SECONDS = 120,
    RECENT_IDS = 64,
    LEAST_UNWANTED_BYTES = 1000,
};

enum {
    TIMER_HEARTBEAT,
    TIMER_PROCESSED, /* This and the next are charged to their broadcast, which they keep open. */
    TIMER_UNCACHE,
};

/* A node's note on a broadcast. */
typedef struct {
    PublishBody body;
    NodeId source;
    bool has_arrived;
    uint32_t refuser_count;
    NodeId refusers[]; /* They said idontwant. */
} Arrival;

static uint32_t most_refusers(const GossipSettings *settings)
{
    return settings->sends_idontwant ? gossip_most_mesh(settings) : 0;
}

static Arrival *arrival_of(const GossipNode *node, Port *port)
{
    return port_note(port, sizeof(Arrival) + most_refusers(node->settings) * sizeof(NodeId));
}

/* The heartbeat. An idle node sets no timer, but keeps its phase. */

void gossip_start_heartbeat(GossipNode *node, Port *port)
{
    node->next_heartbeat =
        port_now(port) + node->settings->heartbeat_seconds * random_real(port_random(port));
}

static double seconds_to_heartbeat(GossipNode *node, const Port *port)
{
    const double period = node->settings->heartbeat_seconds;
    const double now = port_now(port);
    if (!node->awaits_heartbeat && node->next_heartbeat < now) {
        const uint64_t skipped = (uint64_t)((now - node->next_heartbeat) / period) + 1;
        node->next_heartbeat += period * (double)skipped;
    }
    return MAX(0, node->next_heartbeat - now);
}

static void await_heartbeat(GossipNode *node, Port *port)
{
    if (!node->awaits_heartbeat) {
        port_set_maintenance_timer(port, seconds_to_heartbeat(node, port), TIMER_HEARTBEAT);
        node->awaits_heartbeat = true;
    }
}

/* The mesh. */

/* Draws so many peers that are not in the mesh, or all of them. Returns how many. */
static uint32_t draw_outside_mesh(const GossipNode *node, const Port *port, uint32_t wanted,
                                  NodeId chosen[static GOSSIP_MOST_PEERS])
{
    const IdList *peers = &node->peers;
    const uint32_t outside = peers->count - node->mesh.count;
    IdList drawn = {.items = chosen};
    for (uint32_t draw = 0; drawn.count < MIN(wanted, outside); draw++) {
        const NodeId peer =
            peers->items[outside <= wanted ? draw : port_random_below(port, peers->count)];
        if (!gossip_holds(&node->mesh, peer) && !ids_contain(&drawn, peer)) {
            chosen[drawn.count++] = peer;
        }
    }
    return drawn.count;
}

/* Grafts a peer that is not in the mesh, and prunes one that is. */
static void toggle(GossipNode *node, Port *port, NodeId peer)
{
    const uint32_t epoch = gossip_merge_link(node, peer, EPOCH_LINKED)->epoch + 1U;
    gossip_merge_link(node, peer, epoch);
    const MeshBody body = {epoch};
    port_send(port, &(Letter){peer, epoch_is_meshed(epoch) ? GOSSIP_GRAFT : GOSSIP_PRUNE,
                              WITH_BODY(body)});
}

void gossip_fill_mesh(GossipNode *node, Port *port)
{
    const uint32_t lacking = node->settings->mesh - MIN(node->settings->mesh, node->mesh.count);
    NodeId chosen[GOSSIP_MOST_PEERS];
    const uint32_t count = draw_outside_mesh(node, port, lacking, chosen);
    for (uint32_t i = 0; i < count; i++) {
        toggle(node, port, chosen[i]);
    }
}

static bool is_mesh_small(const GossipNode *node)
{
    return node->mesh.count < MIN(gossip_least_mesh(node->settings), node->peers.count);
}

static bool is_mesh_large(const GossipNode *node)
{
    return node->mesh.count > gossip_most_mesh(node->settings);
}

void gossip_watch_mesh(GossipNode *node, Port *port)
{
    if (node->phase == PHASE_SETTLED && (is_mesh_small(node) || is_mesh_large(node))) {
        await_heartbeat(node, port);
    }
}

static void mend_mesh(GossipNode *node, Port *port)
{
    if (is_mesh_small(node)) {
        gossip_fill_mesh(node, port);
    } else if (is_mesh_large(node)) {
        while (node->mesh.count > node->settings->mesh) {
            toggle(node, port, node->mesh.items[port_random_below(port, node->mesh.count)]);
        }
    }
}

/* The ids that a node has seen. They are kept for two minutes at least. */

static bool has_seen(const GossipNode *node, uint64_t id)
{
    if (id > node->highest_seen) {
        return false;
    }
    const uint64_t age = node->highest_seen - id;
    return age < RECENT_IDS ? (node->recent_bits >> age & 1) != 0
                            : gossip_holds(&node->seen, id) || gossip_holds(&node->seen_before, id);
}

static void note_seen(GossipNode *node, const Port *port, uint64_t id)
{
    if (id > node->highest_seen) {
        const uint64_t step = id - node->highest_seen;
        node->recent_bits = step < RECENT_IDS ? node->recent_bits << step : 0;
        node->highest_seen = id;
    }
    if (node->highest_seen - id < RECENT_IDS) {
        node->recent_bits |= UINT64_C(1) << (node->highest_seen - id);
    }
    if (port_now(port) >= node->seen_since + SEEN_SECONDS) {
        ids_clear(&node->seen_before);
        node->seen_before = node->seen;
        node->seen = (IdList){0};
        node->seen_since = port_now(port);
    }
    ids_insert(&node->seen, ids_lower_bound(&node->seen, id), &id, 1);
}

/* The cache of messages, oldest first, and the gossip about it. */

static void cache(GossipNode *node, Port *port, const PublishBody *body)
{
    node->cache = g_renew(CachedMessage, node->cache, node->cache_count + 1);
    node->cache[node->cache_count++] = (CachedMessage){*body, GOSSIPED_HEARTBEATS};
    await_heartbeat(node, port);
    port_set_timer(port,
                   seconds_to_heartbeat(node, port) +
                       (CACHED_HEARTBEATS - 1) * node->settings->heartbeat_seconds,
                   TIMER_UNCACHE, body->id);
}

static CachedMessage *find_cached(const GossipNode *node, uint64_t id)
{
    for (uint32_t i = 0; i < node->cache_count; i++) {
        if (node->cache[i].body.id == id) {
            return &node->cache[i];
        }
    }
    return NULL;
}

static void uncache(GossipNode *node, uint64_t id)
{
    CachedMessage *cached = find_cached(node, id);
    const CachedMessage *last = &node->cache[--node->cache_count];
    memmove(cached, cached + 1, (size_t)(last - cached) * sizeof *cached);
}

/* Returns whether something is left to tell at the next heartbeat. */
static bool emit_gossip(GossipNode *node, Port *port)
{
    IdList ids = {0};
    bool has_more = false;
    for (uint32_t i = 0; i < node->cache_count; i++) {
        CachedMessage *cached = &node->cache[i];
        if (cached->gossips_left > 0) {
            ids_append(&ids, cached->body.id);
            has_more |= --cached->gossips_left > 0;
        }
    }
    NodeId chosen[GOSSIP_MOST_PEERS];
    const uint32_t count =
        draw_outside_mesh(node, port, ids.count > 0 ? node->settings->gossip : 0, chosen);
    for (uint32_t i = 0; i < count; i++) {
        port_send(port, &(Letter){chosen[i], GOSSIP_IHAVE, WITH_LIST(ids)});
    }
    ids_clear(&ids);
    return has_more;
}

static void beat(GossipNode *node, Port *port)
{
    node->awaits_heartbeat = false;
    node->next_heartbeat += node->settings->heartbeat_seconds;
    mend_mesh(node, port);
    if (emit_gossip(node, port)) {
        await_heartbeat(node, port);
    }
}

void gossip_on_ihave(const GossipNode *node, Port *port, const Message *message)
{
    const IdList offered = message_ids(message);
    IdList wanted = {0};
    for (uint32_t i = 0; i < offered.count; i++) {
        if (!has_seen(node, offered.items[i])) {
            ids_append(&wanted, offered.items[i]);
        }
    }
    if (wanted.count > 0) {
        port_send(port, &(Letter){message_sender(message), GOSSIP_IWANT, WITH_LIST(wanted)});
        ids_clear(&wanted);
    }
}

void gossip_on_iwant(const GossipNode *node, Port *port, const Message *message)
{
    const IdList wanted = message_ids(message);
    for (uint32_t i = 0; i < wanted.count; i++) {
        const CachedMessage *cached = find_cached(node, wanted.items[i]);
        if (cached != NULL) {
            port_charge(port, (OperationId)cached->body.id);
            port_send(port,
                      &(Letter){message_sender(message), GOSSIP_PUBLISH, WITH_BODY(cached->body)});
        }
    }
}

/* Spreading. */

static void forward(GossipNode *node, Port *port, Arrival *arrival)
{
    PublishBody body = arrival->body;
    const bool floods = body.hops++ == 0 && node->settings->publish == PUBLISH_FLOOD;
    const IdList *targets = floods ? &node->peers : &node->mesh;
    const IdList refusers = {arrival->refusers, .count = arrival->refuser_count};
    /* In the order of ids, the lowest would always be served first by a host's queue. */
    const uint32_t first = targets->count > 0 ? port_random_below(port, targets->count) : 0;
    for (uint32_t i = 0; i < targets->count; i++) {
        const NodeId peer = targets->items[(first + i) % targets->count];
        if (peer != arrival->source && !ids_contain(&refusers, peer)) {
            port_send(port, &(Letter){peer, GOSSIP_PUBLISH, WITH_BODY(body)});
        }
    }
    if (node->settings->gossip > 0) {
        cache(node, port, &body);
    }
}

static void process(GossipNode *node, Port *port, Arrival *arrival, double seconds)
{
    arrival->has_arrived = true;
    if (seconds > 0) {
        port_set_timer(port, seconds, TIMER_PROCESSED, 0);
    } else {
        forward(node, port, arrival);
    }
}

void gossip_broadcast(void *data, Port *port, uint64_t bytes)
{
    GossipNode *node = data;
    Arrival *arrival = arrival_of(node, port);
    arrival->body = (PublishBody){port_operation(port), .payload = bytes};
    arrival->source = port_self(port);
    note_seen(node, port, arrival->body.id);
    process(node, port, arrival, node->settings->signing_seconds);
}

static void refuse_copies(const GossipNode *node, Port *port, const Arrival *arrival)
{
    const IdBody body = {arrival->body.id};
    for (uint32_t i = 0; i < node->mesh.count; i++) {
        if (node->mesh.items[i] != arrival->source) {
            port_send(port, &(Letter){node->mesh.items[i], GOSSIP_IDONTWANT, WITH_BODY(body)});
        }
    }
}

void gossip_on_publish(GossipNode *node, Port *port, const Message *message)
{
    const PublishBody *body = MESSAGE_BODY(message, PublishBody);
    if (has_seen(node, body->id)) {
        return;
    }
    note_seen(node, port, body->id);
    Arrival *arrival = arrival_of(node, port);
    if (arrival->has_arrived) {
        return; /* So long ago that the id was forgotten. */
    }
    arrival->body = *body;
    arrival->source = message_sender(message);
    port_report_delivery(port, body->hops);
    if (node->settings->sends_idontwant && body->payload >= LEAST_UNWANTED_BYTES) {
        refuse_copies(node, port, arrival);
    }
    process(node, port, arrival, node->settings->validation_seconds);
}

void gossip_on_idontwant(const GossipNode *node, Port *port, const Message *message)
{
    const NodeId peer = message_sender(message);
    Arrival *arrival = arrival_of(node, port);
    if (arrival->refuser_count < most_refusers(node->settings)) {
        arrival->refusers[arrival->refuser_count++] = peer;
    }
    port_withdraw(port, &(Letter){peer, GOSSIP_PUBLISH, WITH_BODY(*MESSAGE_BODY(message, IdBody))});
}

void gossip_expire(void *data, Port *port, uint32_t kind, uint64_t token)
{
    GossipNode *node = data;
    if (kind == TIMER_HEARTBEAT) {
        beat(node, port);
    } else if (kind == TIMER_PROCESSED) {
        forward(node, port, arrival_of(node, port));
    } else {
        uncache(node, token);
    }
}
