/* How broadcasts and searches spread over a ring: fields of the Protocol. */
#include "chord/routing/routing.h"

#include "chord/node.h"

/* A scope is the identifier at which a node's share of the ring ends, excluded. */

static NodeId finger_of(const ChordNode *node, uint32_t finger)
{
    return finger == 0 ? successor_of(node) : fingers_at(&node->tables.fingers, finger);
}

/* Each distinct finger covers the ring up to the next one. */
void chord_cover_scope(const void *data, G_GNUC_UNUSED NodeId sender, uint64_t end,
                       Branches *branches)
{
    const ChordNode *node = data;
    for (uint32_t finger = node->settings->bits; finger-- > 0;) {
        const NodeId peer = finger_of(node, finger);
        if (ring_between(node->id, peer, end)) {
            branches_add(branches, peer, end);
            end = peer;
        }
    }
}

void chord_cover_all(const void *data, Branches *branches)
{
    const NodeId self = ((const ChordNode *)data)->id;
    chord_cover_scope(data, self, self, branches);
}

/* Each round covers one of those shares, nearest first: each is about twice the one before. */
void chord_cover_round(const void *data, uint32_t round, Branches *branches)
{
    const ChordNode *node = data;
    const NodeId first = round == 0 ? successor_of(node) : branches_last_frontier(branches);
    NodeId end = node->id;
    for (uint32_t finger = 0; finger < node->settings->bits; finger++) {
        end = ring_between(first, finger_of(node, finger), end) ? finger_of(node, finger) : end;
    }
    if (first == node->id) {
        return;
    }
    branches_add(branches, first, end);
    branches_set_frontier(branches, end);
    if (end != node->id) {
        branches_mark_unfinished(branches);
    }
}

/* A node in or at the end of the silent node's share leads back to the first live node of that
 * share. */
static DetourKind walk_back(const ChordNode *node, NodeId silent, uint64_t end, const IdList *tried,
                            NodeId *peer)
{
    const IdList *before = &node->tables.predecessors;
    for (uint32_t i = 0; i < before->count && ring_between(silent, before->items[i], node->id);
         i++) {
        if (!ids_contain(tried, before->items[i])) {
            *peer = before->items[i];
            return DETOUR_ASK;
        }
    }
    *peer = node->id;
    return node->id == end ? DETOUR_EMPTY : DETOUR_COVER;
}

/* Of the untried fingers and successors in an arc, the last or the first. */
static bool find_untried(const ChordNode *node, const IdList *tried, Arc arc, bool wants_last,
                         NodeId *peer)
{
    const IdList *lists[] = {&node->tables.successors, &node->tables.fingers.nodes};
    bool has_found = false;
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (uint32_t i = 0; i < lists[list]->count; i++) {
            const NodeId entry = lists[list]->items[i];
            if (arc_holds(arc, entry) && !ids_contain(tried, entry) &&
                (!has_found || ring_between(arc.after, entry, *peer) != wants_last)) {
                *peer = entry;
                has_found = true;
            }
        }
    }
    return has_found;
}

/* The share falls to the first live node after the silent one, which a successor list may show. */
DetourKind chord_detour(const void *data, NodeId silent, uint64_t end, const IdList *tried,
                        NodeId *peer)
{
    const ChordNode *node = data;
    const Arc share = {silent, end};
    const bool is_sender = tried->items[0] == node->id;
    if (node->state == RING_OUTSIDE) {
        return DETOUR_UNKNOWN;
    }
    if (!is_sender && arc_holds(share, node->id)) {
        return walk_back(node, silent, end, tried, peer);
    }
    const IdList *successors = &node->tables.successors;
    for (uint32_t i = 0; i < successors->count; i++) {
        *peer = successors->items[i];
        if (ring_between(node->id, silent, *peer) && !ring_between(silent, *peer, end)) {
            return DETOUR_EMPTY;
        }
        if (ring_between(node->id, silent, *peer) && !ids_contain(tried, *peer)) {
            return DETOUR_COVER;
        }
    }
    if (find_untried(node, tried, (Arc){node->id, silent}, true, peer) ||
        find_untried(node, tried, share, false, peer)) {
        return DETOUR_ASK;
    }
    return node->id == end ? walk_back(node, silent, end, tried, peer) : DETOUR_UNKNOWN;
}
