/* The choice of a lookup's next hop, from one node's tables. */
#include "chord/node.h"
#include "chord/routing/routing.h"

/* `dead` may be NULL, which the compiler makes a tighter loop of. */
static inline NodeId closest_before(const IdList *peers, NodeId best, uint64_t key,
                                    const IdList *dead)
{
    /* How many keys lie between a node and the key; it wraps round for one at or past the key. */
    uint64_t least_gap = key - 1 - best;
    for (uint32_t i = 0; i < peers->count; i++) {
        const uint64_t gap = key - 1 - peers->items[i];
        least_gap =
            dead != NULL && ids_contain(dead, peers->items[i]) ? least_gap : MIN(least_gap, gap);
    }
    return key - 1 - least_gap;
}

/* Stoica et al., section IV-D, Figure 5. As in section IV-E.3, the successor list serves too. */
static inline __attribute__((always_inline)) NodeId
closest_preceding_node(const ChordNode *node, uint64_t key, const IdList *dead)
{
    const NodeId finger = closest_before(&node->tables.fingers.nodes, node->id, key, dead);
    const NodeId best = closest_before(&node->tables.successors, finger, key, dead);
    return node->settings->cache > 0 ? closest_before(&node->cache, best, key, dead) : best;
}

/* Stoica et al., section V-F. A follower at or past the key would overshoot it. */
NodeId chord_nearest_sample(const ChordNode *node, const Port *port, NodeId finger, uint64_t key,
                            const IdList *dead, NodeId sender)
{
    const IdList row = chord_tables_followers(&node->tables, node->settings->samples, finger);
    NodeId nearest = finger;
    double least = row.count > 0 ? port_latency(port, sender, finger) : 0;
    for (uint32_t i = 1; i < row.count; i++) {
        if (!ring_between(finger, row.items[i], key) || ids_contain(dead, row.items[i])) {
            continue;
        }
        const double latency = port_latency(port, sender, row.items[i]);
        if (latency <= least) {
            nearest = row.items[i];
            least = latency;
        }
    }
    return nearest;
}

/* The predecessor will always do, so a search that has turned back never turns forward again. */
static NodeId closest_pointing_here(const ChordNode *node, uint64_t key)
{
    NodeId best = predecessor_of(node);
    for (uint32_t i = 0; i < node->tables.inverse.count; i++) {
        const NodeId peer = node->tables.inverse.entries[i].node;
        if (ring_between(key - 1, peer, best)) {
            best = peer;
        }
    }
    return best;
}

static Hop first_live_successor(const ChordNode *node, const IdList *dead)
{
    const IdList *successors = &node->tables.successors;
    for (uint32_t i = 0; i < successors->count; i++) {
        if (!ids_contain(dead, successors->items[i])) {
            return (Hop){HOP_OWNER, successors->items[i]};
        }
    }
    /* This node is the last alive if all that it knows are dead, or if its list named everyone. */
    NodeId peer = node->id;
    const bool is_last = !chord_is_eager(node->settings) &&
                         (!chord_node_next_alive(node, dead, &peer) ||
                          (has_predecessor(node) && ids_contain(successors, predecessor_of(node))));
    return (Hop){is_last ? HOP_OWNER : HOP_NONE, node->id};
}

/* Stoica et al., section IV-D, Figure 5. The call on the next node is left to the caller. */
Hop chord_find_successor(const ChordNode *node, uint64_t key, const IdList *dead, bool both_ways)
{
    if (key == node->id || owns_key(node, key)) {
        return (Hop){HOP_OWNER, node->id};
    }
    NodeId best = node->id;
    if (both_ways && ring_in_far_half(node->id, key, node->settings->bits)) {
        best = closest_pointing_here(node, key);
    }
    if (best == node->id) {
        best = dead->count > 0 ? closest_preceding_node(node, key, dead)
                               : closest_preceding_node(node, key, NULL);
    }
    return best != node->id ? (Hop){HOP_ONWARD, best} : first_live_successor(node, dead);
}

/* The messages of recursive and backtracking lookups, which travel without their asker. */

bool chord_forward_is_lookup(const Message *message)
{
    return message_type(message) == CHORD_LOOKUP ||
           message_type(message) == CHORD_LOOKUP_BOTH_WAYS ||
           message_type(message) == CHORD_LOOKUP_OWNER;
}

void chord_forward_send(const ChordNode *node, Port *port, uint32_t type, Forward body, IdList path,
                        NodeId peer)
{
    g_auto(MessageDraft) draft = {0};
    body.hops += peer != node->id;
    if (node->settings->lookup == LOOKUP_BACKTRACK && peer != node->id) {
        ids_extend(&draft.list, &path);
        ids_append(&draft.list, node->id);
    }
    port_send(port, &(Letter){peer, type, WITH_BODY(body), WITH_DRAFT(draft)});
}

void chord_forward_to_owner(Port *port, Forward body, NodeId owner)
{
    port_send(port, &(Letter){owner, CHORD_LOOKUP_OWNER, WITH_BODY(body)});
}

void chord_forward_to_heir(Port *port, const Message *lookup, NodeId heir)
{
    Forward body = *MESSAGE_BODY(lookup, Forward);
    if (message_type(lookup) == CHORD_LOOKUP_OWNER) {
        chord_forward_to_owner(port, body, heir);
    } else if (arc_holds((Arc){message_receiver(lookup), heir}, body.key)) {
        body.hops -= body.hops > 0;
        chord_forward_to_owner(port, body, heir);
    } else {
        Letter letter = message_readdress(lookup, heir);
        letter.type = CHORD_LOOKUP;
        port_send(port, &letter);
    }
}

void chord_forward_retrace(Port *port, LookupAnswer answer, IdList path)
{
    assert(path.count > 0);
    const NodeId previous = path.items[--path.count];
    const ChordMessage type = path.count > 0 ? CHORD_LOOKUP_BACK : CHORD_LOOKUP_ANSWER;
    port_send(port, &(Letter){previous, type, WITH_BODY(answer), WITH_LIST(path)});
}
