/* One node's state, and the messages that nodes exchange. */
#pragma once

#include "ringtree/extended/broadcast.h"
#include "ringtree/extended/port.h"
#include "ringtree/protocol.h"

#include <glib.h>

enum {
    GOSSIP_MOST_PEERS = 1000,
    GOSSIP_USUAL_MOST_MESH = 12,
    GOSSIP_USUAL_MOST_PEERS = 64,
};

typedef enum {
    PUBLISH_FLOOD,
    PUBLISH_MESH,
} PublishMode;

typedef struct {
    uint32_t peers;
    uint32_t mesh;
    uint32_t gossip;
    uint32_t publish; /* A PublishMode. */
    uint32_t sends_idontwant;
    double heartbeat_seconds;
    double keepalive_seconds;
    double signing_seconds;
    double validation_seconds;
    double timeout_seconds; /* These two are for port_ask. */
    uint32_t tries;
} GossipSettings;

static inline uint32_t gossip_least_mesh(const GossipSettings *settings)
{
    return (2 * settings->mesh + 2) / 3;
}

static inline uint32_t gossip_most_mesh(const GossipSettings *settings)
{
    return 2 * settings->mesh;
}

enum {
    GOSSIP_PUBLISH = FIRST_MESSAGE_TYPE,
    GOSSIP_IHAVE,
    GOSSIP_IWANT,
    GOSSIP_IDONTWANT,
    GOSSIP_GRAFT,
    GOSSIP_PRUNE,
    GOSSIP_CONNECT,
    GOSSIP_ACCEPT,
    GOSSIP_PING,
    GOSSIP_PONG,
    GOSSIP_GOODBYE,
    GOSSIP_TYPE_END,
};

/*
 * Real peers talk over a reliable, ordered stream, and these do not. So a link has an epoch, which
 * each graft and prune raises by one, and both ends keep the highest that they have heard of.
 */
enum {
    EPOCH_UNLINKED,
    EPOCH_LINKED,
};

static inline bool epoch_is_meshed(uint32_t epoch)
{
    return epoch != EPOCH_UNLINKED && epoch % 2 == 0;
}

/* A message's id is that of its broadcast. */
MESSAGE_STRUCT(PublishBody, (uint64_t, id), (uint64_t, hops), (uint64_t, payload));
MESSAGE_STRUCT(IdBody, (uint64_t, id));
MESSAGE_STRUCT(MeshBody, (uint64_t, epoch));
MESSAGE_STRUCT(LinkBody, (Ticket, ticket), (uint64_t, epoch));

typedef struct {
    uint32_t epoch : 30;
    uint32_t is_outbound : 1;
    uint32_t has_pinged : 1; /* The peer has, since this node's last round. */
} Link;

typedef struct {
    PublishBody body;
    uint32_t gossips_left;
} CachedMessage;

typedef enum {
    PHASE_SETTLED,
    PHASE_CONTACTING,
    PHASE_DIALLING,
} GossipPhase;

/* What most messages need comes first. */
typedef struct {
    uint64_t highest_seen; /* Of the ids of messages. */
    uint64_t recent_bits;  /* Bit N is for the id N below that, so that few need the lists. */
    const GossipSettings *settings;
    IdList mesh;  /* Sorted. */
    IdList peers; /* Sorted, the mesh included. */
    Link *links;  /* One for each peer. */
    CachedMessage *cache;
    uint32_t cache_count;
    bool awaits_heartbeat;
    double next_heartbeat; /* In the past while the node is idle. */
    NodeId mesh_storage[GOSSIP_USUAL_MOST_MESH];

    IdList seen; /* Sorted ids of messages, since `seen_since`. */
    IdList seen_before;
    double seen_since;
    uint32_t outbound_count;
    GossipPhase phase;
    IdList dialled; /* Their answers are still due. */
    IdList silent;  /* Dialled in vain or lost, in the order of their next try. */
    Link link_storage[GOSSIP_USUAL_MOST_PEERS];
    NodeId peer_storage[GOSSIP_USUAL_MOST_PEERS];
} GossipNode;

void gossip_node_init(void *data, NodeId id, const void *settings);
void gossip_node_clear(void *data);

/*
 * The position of an id in a sorted list, if it is there. A short list is read whole, since its
 * parts then come from memory together, and not one after another.
 */
static inline bool gossip_find(const IdList *sorted, NodeId id, uint32_t *position)
{
    const bool is_short = sorted->count <= 128;
    uint32_t lower = is_short ? 0 : ids_lower_bound(sorted, id);
    for (uint32_t i = 0; is_short && i < sorted->count; i++) {
        lower += sorted->items[i] < id;
    }
    *position = lower;
    return lower < sorted->count && sorted->items[lower] == id;
}

static inline bool gossip_holds(const IdList *sorted, NodeId id)
{
    uint32_t position = 0;
    return gossip_find(sorted, id, &position);
}

/* NULL for a node that is no peer. A link stays where it is until another comes or goes. */
Link *gossip_link(const GossipNode *node, NodeId peer);
/* Makes the link if need be, raises its epoch to that one at least, and has the mesh follow. */
Link *gossip_merge_link(GossipNode *node, NodeId peer, uint32_t epoch);
/* The same for a link that this node has opened. */
void gossip_open_link(GossipNode *node, NodeId peer, uint32_t epoch);
/* Returns whether there was one, which this node had opened. */
bool gossip_drop_link(GossipNode *node, NodeId peer);
