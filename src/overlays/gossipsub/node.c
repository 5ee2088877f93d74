#include "gossipsub/node.h"

#include <string.h>

void gossip_node_init(void *data, G_GNUC_UNUSED NodeId id, const void *settings)
{
    GossipNode *node = data;
    node->settings = settings;
    node->mesh = ids_in_place(node->mesh_storage, GOSSIP_USUAL_MOST_MESH);
    node->peers = ids_in_place(node->peer_storage, GOSSIP_USUAL_MOST_PEERS);
    node->links = node->link_storage;
}

void gossip_node_clear(void *data)
{
    GossipNode *node = data;
    ids_clear(&node->seen);
    ids_clear(&node->seen_before);
    ids_clear(&node->mesh);
    ids_clear(&node->peers);
    ids_clear(&node->dialled);
    ids_clear(&node->silent);
    g_free(node->links != node->link_storage ? node->links : NULL);
    g_free(node->cache);
}

Link *gossip_link(const GossipNode *node, NodeId peer)
{
    uint32_t position = 0;
    return gossip_find(&node->peers, peer, &position) ? &node->links[position] : NULL;
}

static void insert_link(GossipNode *node, uint32_t position, NodeId peer)
{
    const IdList before = node->peers;
    ids_insert(&node->peers, position, &peer, 1);
    if (node->peers.capacity != before.capacity) {
        Link *links =
            memcpy(g_new(Link, node->peers.capacity), node->links, before.count * sizeof(Link));
        g_free(node->links != node->link_storage ? node->links : NULL);
        node->links = links;
    }
    Link *link = &node->links[position];
    memmove(link + 1, link, (before.count - position) * sizeof *link);
    *link = (Link){.epoch = EPOCH_LINKED};
    ids_remove(&node->silent, peer);
}

Link *gossip_merge_link(GossipNode *node, NodeId peer, uint32_t epoch)
{
    uint32_t position = 0;
    if (!gossip_find(&node->peers, peer, &position)) {
        insert_link(node, position, peer);
    }
    Link *link = &node->links[position];
    if (epoch > link->epoch) {
        link->epoch = epoch & 0x3FFFFFFF;
        ids_remove(&node->mesh, peer);
        if (epoch_is_meshed(epoch)) {
            ids_insert(&node->mesh, ids_lower_bound(&node->mesh, peer), &peer, 1);
        }
    }
    return link;
}

void gossip_open_link(GossipNode *node, NodeId peer, uint32_t epoch)
{
    Link *link = gossip_merge_link(node, peer, epoch);
    node->outbound_count += !link->is_outbound;
    link->is_outbound = true;
}

bool gossip_drop_link(GossipNode *node, NodeId peer)
{
    uint32_t position = 0;
    if (!gossip_find(&node->peers, peer, &position)) {
        return false;
    }
    Link *link = &node->links[position];
    const bool was_outbound = link->is_outbound;
    node->outbound_count -= was_outbound;
    ids_remove(&node->mesh, peer);
    ids_erase(&node->peers, position, 1);
    memmove(link, link + 1, (node->peers.count - position) * sizeof *link);
    return was_outbound;
}
