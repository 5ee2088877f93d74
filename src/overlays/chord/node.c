#include "chord/node.h"

enum {
    /* A check by a node of the smaller ring finds the other with a chance of a half at least. */
    CHECKS_AFTER_DOUBT = 24,
    USUAL_LIST_LENGTH = 8,
    USUAL_FINGER_RUNS = 25, /* About log2 N, so enough for ten million nodes. */
};

static uint32_t finger_room(const ChordSettings *settings)
{
    return MIN(settings->bits, USUAL_FINGER_RUNS);
}

static uint32_t list_room(uint32_t length)
{
    return MIN(length, USUAL_LIST_LENGTH);
}

size_t chord_node_size(const void *data)
{
    const ChordSettings *settings = data;
    return sizeof(ChordNode) +
           sizeof(NodeId) * (list_room(settings->replicas) + list_room(settings->successors) +
                             finger_room(settings));
}

void chord_node_init(void *storage, NodeId id, const void *data)
{
    const ChordSettings *settings = data;
    ChordNode *node = storage;
    node->id = id;
    node->settings = settings;
    NodeId *successors = node->room + list_room(settings->replicas);
    node->tables.predecessors = ids_in_place(node->room, list_room(settings->replicas));
    node->tables.successors = ids_in_place(successors, list_room(settings->successors));
    node->tables.fingers.nodes =
        ids_in_place(successors + list_room(settings->successors), finger_room(settings));
    fingers_extend(&node->tables.fingers, settings->bits, id);
    if (chord_is_eager(settings)) {
        node->eager = g_malloc0(sizeof(EagerState) + settings->bits * sizeof(uint64_t));
    }
}

void chord_node_clear(void *data)
{
    ChordNode *node = data;
    chord_tables_clear(&node->tables);
    chord_standbys_clear(&node->standbys);
    ids_clear(&node->cache);
    g_slist_free_full(node->deferred, g_free);
    g_clear_pointer(&node->rejoined, g_array_unref);
    if (node->eager != NULL) {
        g_free(node->eager->insertion.join);
        chord_tables_clear(&node->eager->insertion.tables);
        message_draft_clear(&node->eager->insertion.welcome_draft);
        ids_clear(&node->eager->announcement.audience);
    }
    g_free(node->eager);
    g_free(node->election);
}

static Address *find_rejoined(const ChordNode *node, NodeId peer)
{
    for (guint i = 0; node->rejoined != NULL && i < node->rejoined->len; i++) {
        if (g_array_index(node->rejoined, Address, i).id == peer) {
            return &g_array_index(node->rejoined, Address, i);
        }
    }
    return NULL;
}

void chord_node_note_address(ChordNode *node, Address address)
{
    Address *known = address.incarnation > 0 ? find_rejoined(node, address.id) : NULL;
    if (known != NULL) {
        known->incarnation = MAX(known->incarnation, address.incarnation);
    } else if (address.incarnation > 0) {
        node->rejoined =
            node->rejoined != NULL ? node->rejoined : g_array_new(FALSE, FALSE, sizeof(Address));
        g_array_append_val(node->rejoined, address);
    }
}

Address chord_node_address_of(const ChordNode *node, NodeId peer)
{
    const Address *known = find_rejoined(node, peer);
    return known != NULL ? *known : (Address){.id = peer};
}

void chord_node_stand_alone(ChordNode *node)
{
    chord_tables_compute(&node->tables, node->settings,
                         &(OwnerSearch){.members = &(IdList){&node->id, 1, 1}}, node->id);
}

bool chord_node_answers_for(const ChordNode *node, uint64_t key, const IdList *dead)
{
    if (!has_predecessor(node) || owns_key(node, key)) {
        return true;
    }
    /* An eager ring moves an arc only by agreement, so nobody inherits from the dead. */
    return !chord_is_eager(node->settings) && ids_contain(dead, predecessor_of(node));
}

void chord_node_set_successors(ChordNode *node, NodeId first, const IdList *rest)
{
    IdList kept = {0};
    NodeId last = node->id;
    for (uint32_t i = 0;
         i <= (rest != NULL ? rest->count : 0) && kept.count < node->settings->successors; i++) {
        const NodeId next = i == 0 ? first : rest->items[i - 1];
        if (!ring_between(last, next, node->id)) {
            break;
        }
        ids_append(&kept, next);
        last = next;
    }
    ids_assign(&node->tables.successors, kept.items, kept.count);
    ids_clear(&kept);
}

void chord_node_set_predecessors(ChordNode *node, NodeId first, const IdList *rest)
{
    IdList kept = {0};
    ids_append(&kept, first);
    NodeId last = first;
    for (uint32_t i = 0; rest != NULL && i < rest->count && last != node->id &&
                         kept.count < node->settings->replicas;
         i++) {
        /* A list that goes past this node has gone round the whole ring. */
        last = ring_between(node->id, rest->items[i], last) ? rest->items[i] : node->id;
        ids_append(&kept, last);
    }
    ids_assign(&node->tables.predecessors, kept.items, kept.count);
    if (chord_guards_copies(node->settings)) {
        chord_standbys_drop(&node->standbys, (Arc){first, node->id});
        for (uint32_t i = 0; i < kept.count; i++) {
            chord_standbys_note(&node->standbys, node->settings, node->id, kept.items[i], 0);
        }
    }
    ids_clear(&kept);
}

void chord_node_insert_successor(ChordNode *node, uint32_t place, NodeId peer)
{
    IdList *successors = &node->tables.successors;
    assert(place <= successors->count && peer != node->id);
    while (place < successors->count &&
           arc_holds((Arc){node->id, peer}, successors->items[place])) {
        ids_erase(successors, place, 1);
    }
    ids_insert(successors, place, &peer, 1);
    successors->count = MIN(successors->count, node->settings->successors);
}

void chord_node_turn_to_standby(ChordNode *node)
{
    if (node->standbys.count > 0) {
        chord_node_set_predecessors(node, node->standbys.entries[0].id, NULL);
    } else {
        ids_clear(&node->tables.predecessors);
    }
}

void chord_node_doubt_ring(ChordNode *node)
{
    node->checks_due = CHECKS_AFTER_DOUBT;
}

Legacy chord_node_attach_legacy(const ChordNode *node, MessageDraft *draft)
{
    return (Legacy){chord_standbys_attach(&node->standbys, draft), node->checks_due};
}

void chord_node_take_legacy(ChordNode *node, Legacy legacy, IdList standbys)
{
    node->checks_due = (uint8_t)MAX(node->checks_due, legacy.checks_due);
    chord_standbys_merge(&node->standbys, node->settings, node->id, standbys);
    if (has_predecessor(node)) {
        chord_standbys_drop(&node->standbys, (Arc){predecessor_of(node), node->id});
    } else {
        chord_node_turn_to_standby(node);
    }
}

void chord_node_adopt_predecessors(ChordNode *node, const IdList *list)
{
    if (list->count == 0) {
        ids_clear(&node->tables.predecessors);
    } else {
        chord_node_set_predecessors(node, list->items[0],
                                    &(IdList){list->items + 1, list->count - 1, 0});
    }
}

void chord_node_cache(ChordNode *node, NodeId peer)
{
    ids_remove(&node->cache, peer);
    if (peer != node->id && !ids_contain(&node->tables.successors, peer) &&
        !ids_contain(&node->tables.fingers.nodes, peer)) {
        ids_append(&node->cache, peer);
    }
    if (node->cache.count > node->settings->cache) {
        ids_erase(&node->cache, 0, 1);
    }
}

void chord_node_forget(ChordNode *node, NodeId peer)
{
    ids_remove(&node->cache, peer);
    ids_remove(&node->tables.successors, peer);
    fingers_forget(&node->tables.fingers, peer, node->id);
    IdList *followers = &node->tables.followers;
    for (uint32_t end = followers->count; end > 0; end -= node->settings->samples) {
        IdList row = {followers->items + end - node->settings->samples, node->settings->samples, 0};
        if (row.items[0] == peer) {
            ids_erase(followers, end - row.count, row.count);
            continue;
        }
        for (uint32_t i = 1; i < row.count; i++) {
            row.items[i] = row.items[i] == peer ? row.items[i - 1] : row.items[i];
        }
    }
}

bool chord_node_next_alive(const ChordNode *node, const IdList *dead, NodeId *peer)
{
    const IdList *lists[] = {&node->tables.successors, &node->tables.fingers.nodes,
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
