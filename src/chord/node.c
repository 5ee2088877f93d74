#include "chord/node.h"

#include "chord/coverage.h"

#include <string.h>

void *node_create(NodeId id, const void *settings)
{
    ChordNode *node = g_new0(ChordNode, 1);
    node->id = id;
    node->settings = settings;
    node->traveller = (Traveller){.coverage = &CHORD_COVERAGE, .node = node};
    for (uint32_t finger = 0; finger < node->settings->bits; finger++) {
        ids_append(&node->tables.fingers, id);
    }
    if (chord_is_eager(settings)) {
        node->finger_epochs = g_new0(uint64_t, node->settings->bits);
    }
    return node;
}

void node_destroy(void *data)
{
    ChordNode *node = data;
    tables_clear(&node->tables);
    store_clear(&node->store);
    traversal_clear(&node->traveller);
    g_clear_pointer(&node->requests, g_hash_table_unref);
    g_queue_clear_full(&node->held, g_free);
    g_free(node->finger_epochs);
    g_free(node->insertion.join);
    tables_clear(&node->insertion.tables);
    payload_clear(&node->insertion.welcome);
    ids_clear(&node->announcement.audience);
    g_free(node);
}

uint64_t node_finger_start(const ChordNode *node, uint32_t finger)
{
    return finger_start(node->id, finger, node->settings->bits);
}

uint32_t node_cover_fingers(const ChordNode *node, NodeId origin, IdList *fingers, uint32_t finger,
                            NodeId owner)
{
    const uint32_t bits = node->settings->bits;
    const Arc covered = {finger_start(origin, finger, bits) - 1, owner};
    do {
        fingers->items[finger++] = owner;
    } while (finger < bits && arc_holds(covered, finger_start(origin, finger, bits)));
    return finger;
}

bool node_has_predecessor(const ChordNode *node)
{
    return node->tables.predecessors.count > 0;
}

NodeId node_predecessor(const ChordNode *node)
{
    return node_has_predecessor(node) ? node->tables.predecessors.items[0] : node->id;
}

NodeId node_successor(const ChordNode *node)
{
    return node->tables.successors.count > 0 ? node->tables.successors.items[0] : node->id;
}

bool node_is_alone(const ChordNode *node)
{
    return node_has_predecessor(node) && node_predecessor(node) == node->id;
}

void node_stand_alone(ChordNode *node)
{
    tables_compute(&node->tables, node->settings, &(IdList){&node->id, 1, 1}, node->id);
}

bool node_owns(const ChordNode *node, uint64_t key)
{
    return node_has_predecessor(node) && arc_holds((Arc){node_predecessor(node), node->id}, key);
}

bool node_answers_for(const ChordNode *node, uint64_t key, const IdList *dead)
{
    if (!node_has_predecessor(node) || node_owns(node, key)) {
        return true;
    }
    /* An eager ring moves an arc only by agreement, so nobody inherits from the dead. */
    return !chord_is_eager(node->settings) && ids_contain(dead, node_predecessor(node));
}

void node_set_successors(ChordNode *node, NodeId first, const IdList *rest)
{
    IdList kept = {0};
    NodeId last = node->id;
    for (uint32_t i = 0; i <= rest->count && kept.count < node->settings->successors; i++) {
        const NodeId next = i == 0 ? first : rest->items[i - 1];
        if (!ring_between(last, next, node->id)) {
            break;
        }
        ids_append(&kept, next);
        last = next;
    }
    ids_clear(&node->tables.successors);
    node->tables.successors = kept;
}

void node_set_predecessors(ChordNode *node, NodeId first, const IdList *rest)
{
    IdList kept = {0};
    ids_append(&kept, first);
    NodeId last = first;
    for (uint32_t i = 0;
         i < rest->count && last != node->id && kept.count < node->settings->replicas; i++) {
        /* A list that goes past this node has gone round the whole ring. */
        last = ring_between(node->id, rest->items[i], last) ? rest->items[i] : node->id;
        ids_append(&kept, last);
    }
    ids_clear(&node->tables.predecessors);
    node->tables.predecessors = kept;
}

void node_adopt_predecessors(ChordNode *node, const IdList *list)
{
    if (list->count == 0) {
        ids_clear(&node->tables.predecessors);
    } else {
        node_set_predecessors(node, list->items[0], &(IdList){list->items + 1, list->count - 1, 0});
    }
}

void node_forget(ChordNode *node, NodeId peer)
{
    ids_remove(&node->tables.successors, peer);
    NodeId *fingers = node->tables.fingers.items;
    NodeId farther = node->id;
    for (uint32_t finger = node->settings->bits; finger-- > 0;) {
        if (fingers[finger] == peer) {
            fingers[finger] = farther;
        }
        farther = fingers[finger];
    }
}

bool node_next_alive(const ChordNode *node, const IdList *dead, NodeId *peer)
{
    const IdList *lists[] = {&node->tables.successors, &node->tables.fingers,
                             &node->tables.predecessors};
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (uint32_t i = 0; i < lists[list]->count; i++) {
            *peer = lists[list]->items[i];
            if (*peer != node->id && !ids_contain(dead, *peer)) {
                return true;
            }
        }
    }
    return false;
}

uint64_t later_stamp(const Port *port, uint64_t earlier)
{
    /* Positive doubles are in the same order as their bit patterns. */
    const double now = port_now(port);
    uint64_t pattern = 0;
    memcpy(&pattern, &now, sizeof(pattern));
    return MAX(earlier + 1, pattern);
}
