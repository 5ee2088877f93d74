#include "gossipsub/links.h"

#include "gossipsub/router.h"

enum {
    /* Each may become a link beyond --peers, once it answers again. */
    MOST_SILENT = 4,
    /* In a small overlay, most members that are drawn are peers already. */
    DRAWS_FOR_A_PEER = 4,
};

void gossip_prepare(const void *data, const Founders *founders)
{
    const GossipSettings *settings = data;
    const IdList *ids = &founders->ids;
    for (uint32_t i = 0; i < ids->count; i++) {
        GossipNode *node = founders->nodes[i];
        while (node->outbound_count < settings->peers && node->peers.count < ids->count - 1) {
            const uint32_t other = random_below(founders->random, ids->count);
            if (other != i && gossip_link(node, ids->items[other]) == NULL) {
                gossip_open_link(node, ids->items[other], EPOCH_LINKED);
                gossip_merge_link(founders->nodes[other], ids->items[i], EPOCH_LINKED);
            }
        }
    }
}

void gossip_found(void *data, Port *port, G_GNUC_UNUSED const IdList *founders)
{
    gossip_start_heartbeat(data, port);
    gossip_watch_mesh(data, port);
}

static void note_silence(GossipNode *node, NodeId peer)
{
    ids_remove(&node->silent, peer);
    ids_append(&node->silent, peer);
    if (node->silent.count > MOST_SILENT) {
        ids_erase(&node->silent, 0, 1);
    }
}

static void ask(Port *port, NodeId peer, uint32_t type, uint32_t epoch, Continuation then)
{
    const LinkBody body = {.epoch = epoch};
    port_ask(port, &(Letter){peer, type, WITH_BODY(body)}, then, NULL, 0);
}

static uint32_t epoch_in(const Message *message)
{
    return (uint32_t)MESSAGE_BODY(message, LinkBody)->epoch;
}

/* Dialling. */

static void after_dial(void *data, Port *port, NodeId peer, const Message *answer, void *context);

static void dial(GossipNode *node, Port *port, NodeId peer)
{
    if (gossip_link(node, peer) == NULL && !ids_contain(&node->dialled, peer)) {
        ids_append(&node->dialled, peer);
        ask(port, peer, GOSSIP_CONNECT, EPOCH_LINKED, after_dial);
    }
}

/* Dials random members, for the links that the node lacks. */
static void dial_others(GossipNode *node, Port *port)
{
    const uint32_t wanted = node->settings->peers;
    NodeId member = 0;
    for (uint32_t draw = 0;
         draw < DRAWS_FOR_A_PEER * wanted && node->outbound_count + node->dialled.count < wanted &&
         port_find_contact(port, true, &member);
         draw++) {
        dial(node, port, member);
    }
}

/*
 * No dial of a newcomer is open. It tries contacts until one answers, which makes it a member. Then
 * it dials others, and once those dials have ended it chooses its mesh.
 */
static void continue_join(GossipNode *node, Port *port)
{
    NodeId contact = 0;
    if (node->phase == PHASE_CONTACTING) {
        if (node->peers.count == 0 && port_find_contact(port, true, &contact)) {
            dial(node, port, contact);
            return;
        }
        port_finish(port, OUTCOME_OK, NULL);
        node->phase = PHASE_DIALLING;
        dial_others(node, port);
    }
    if (node->dialled.count == 0) {
        node->phase = PHASE_SETTLED;
        gossip_fill_mesh(node, port);
        gossip_watch_mesh(node, port);
    }
}

static void after_dial(void *data, Port *port, NodeId peer, const Message *answer,
                       G_GNUC_UNUSED void *context)
{
    GossipNode *node = data;
    ids_remove(&node->dialled, peer);
    if (answer != NULL) {
        gossip_open_link(node, peer, epoch_in(answer));
        gossip_watch_mesh(node, port);
    } else if (gossip_link(node, peer) == NULL) {
        note_silence(node, peer);
    }
    if (node->phase != PHASE_SETTLED && node->dialled.count == 0) {
        continue_join(node, port);
    }
}

void gossip_join(void *data, Port *port, NodeId contact)
{
    GossipNode *node = data;
    node->phase = PHASE_CONTACTING;
    gossip_start_heartbeat(node, port);
    dial(node, port, contact);
}

void gossip_leave(void *data, Port *port)
{
    const GossipNode *node = data;
    for (uint32_t i = 0; i < node->peers.count; i++) {
        port_send(port, &(Letter){.to = node->peers.items[i], .type = GOSSIP_GOODBYE});
    }
    port_finish(port, OUTCOME_OK, NULL);
}

/* Keeping links alive. */

static void after_ping(void *data, Port *port, NodeId peer, const Message *answer,
                       G_GNUC_UNUSED void *context)
{
    GossipNode *node = data;
    if (answer != NULL) {
        /* The peer may have said goodbye since. */
        if (gossip_link(node, peer) != NULL) {
            gossip_merge_link(node, peer, epoch_in(answer));
        }
    } else if (gossip_drop_link(node, peer)) {
        note_silence(node, peer);
        port_charge_repair(port, peer);
        dial_others(node, port);
    }
    gossip_watch_mesh(node, port);
}

static void after_probe(void *node, Port *port, NodeId peer, const Message *answer,
                        G_GNUC_UNUSED void *context)
{
    if (answer != NULL) {
        port_charge(port, REPAIR);
        dial(node, port, peer);
    }
}

/* One ping serves both ends of a link. Trying a silent peer again is what heals a partition. */
void gossip_maintain(void *data, Port *port)
{
    GossipNode *node = data;
    for (uint32_t i = 0; i < node->peers.count; i++) {
        Link *link = &node->links[i];
        if (!link->has_pinged) {
            ask(port, node->peers.items[i], GOSSIP_PING, link->epoch, after_ping);
        }
        link->has_pinged = false;
    }
    if (node->silent.count > 0) {
        const NodeId peer = node->silent.items[0];
        note_silence(node, peer);
        ask(port, peer, GOSSIP_PING, EPOCH_UNLINKED, after_probe);
        port_charge(port, REPAIR);
    }
    dial_others(node, port);
}

void gossip_on_mesh_change(GossipNode *node, Port *port, const Message *message)
{
    gossip_merge_link(node, message_sender(message),
                      (uint32_t)MESSAGE_BODY(message, MeshBody)->epoch);
    gossip_watch_mesh(node, port);
}

void gossip_on_link_request(GossipNode *node, Port *port, const Message *message)
{
    const NodeId peer = message_sender(message);
    const bool is_ping = message_type(message) == GOSSIP_PING;
    LinkBody body = *MESSAGE_BODY(message, LinkBody);
    if (body.epoch != EPOCH_UNLINKED) {
        Link *link = gossip_merge_link(node, peer, epoch_in(message));
        link->has_pinged = is_ping;
        body.epoch = link->epoch;
        gossip_watch_mesh(node, port);
    }
    port_send(port, &(Letter){peer, is_ping ? GOSSIP_PONG : GOSSIP_ACCEPT, WITH_BODY(body)});
}

void gossip_on_goodbye(GossipNode *node, Port *port, const Message *message)
{
    if (gossip_drop_link(node, message_sender(message))) {
        dial_others(node, port);
    }
    gossip_watch_mesh(node, port);
}
