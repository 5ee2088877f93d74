#include "chord/tables.h"

#include <string.h>

/* The three main lists keep their storage. */
static void empty(Tables *tables)
{
    tables->predecessors.count = 0;
    tables->successors.count = 0;
    fingers_assign(&tables->fingers, NULL, 0);
    ids_clear(&tables->followers);
    g_free(tables->inverse.entries);
    tables->inverse = (Inverse){0};
}

void chord_tables_clear(Tables *tables)
{
    empty(tables);
    ids_clear(&tables->predecessors);
    ids_clear(&tables->successors);
    ids_clear(&tables->fingers.nodes);
}

IdList chord_tables_followers(const Tables *tables, uint32_t samples, NodeId finger)
{
    for (uint32_t row = 0; row < tables->followers.count; row += samples) {
        if (tables->followers.items[row] == finger) {
            return (IdList){tables->followers.items + row, samples, 0};
        }
    }
    return (IdList){0};
}

void chord_tables_set_followers(Tables *tables, uint32_t samples, NodeId finger,
                                const IdList *successors)
{
    IdList *followers = &tables->followers;
    for (uint32_t end = followers->count; end > 0; end -= samples) {
        const NodeId leader = followers->items[end - samples];
        if (leader == finger || !ids_contain(&tables->fingers.nodes, leader)) {
            ids_erase(followers, end - samples, samples);
        }
    }
    NodeId next = finger;
    for (uint32_t i = 0; i < samples; i++) {
        ids_append(followers, next);
        next = i < successors->count ? successors->items[i] : next;
    }
}

static uint32_t inverse_position(const Inverse *inverse, NodeId node)
{
    uint32_t position = inverse->count;
    while (position > 0 && inverse->entries[position - 1].node >= node) {
        position--;
    }
    return position;
}

void chord_inverse_add(Inverse *inverse, NodeId node, FingerSet fingers)
{
    if (fingers == 0) {
        return;
    }
    const uint32_t position = inverse_position(inverse, node);
    if (position == inverse->count || inverse->entries[position].node != node) {
        inverse->entries = g_renew(InverseEntry, inverse->entries, inverse->count + 1);
        memmove(inverse->entries + position + 1, inverse->entries + position,
                (inverse->count++ - position) * sizeof(InverseEntry));
        inverse->entries[position] = (InverseEntry){.node = node};
    }
    inverse->entries[position].fingers |= fingers;
}

void chord_inverse_remove(Inverse *inverse, NodeId node, FingerSet fingers)
{
    const uint32_t position = inverse_position(inverse, node);
    if (position == inverse->count || inverse->entries[position].node != node) {
        return;
    }
    inverse->entries[position].fingers &= ~fingers;
    if (inverse->entries[position].fingers == 0) {
        memmove(inverse->entries + position, inverse->entries + position + 1,
                (--inverse->count - position) * sizeof(InverseEntry));
    }
}

void chord_inverse_move(Inverse *from, Inverse *to, Arc arc, uint32_t bits)
{
    for (uint32_t i = from->count; i-- > 0;) {
        const InverseEntry entry = from->entries[i];
        const FingerSet moved = entry.fingers & ring_fingers_in(arc, entry.node, bits);
        chord_inverse_add(to, entry.node, moved);
        chord_inverse_remove(from, entry.node, moved);
    }
}

void chord_inverse_list(const Inverse *inverse, IdList *nodes)
{
    for (uint32_t i = 0; i < inverse->count; i++) {
        ids_append(nodes, inverse->entries[i].node);
    }
}

/* The members whose finger i starts in the arc are those in the arc moved back by 2^i. */
static void compute_inverse(Inverse *inverse, const IdList *members, Arc owned, uint32_t bits)
{
    for (uint32_t finger = 0; finger < bits; finger++) {
        const uint64_t first = (owned.after + 1 - (UINT64_C(1) << finger)) & largest_id(bits);
        const uint32_t position = ring_owner_position(members, first);
        for (uint32_t i = 0; i < members->count; i++) {
            const NodeId member = members->items[(position + i) % members->count];
            if (!arc_holds(owned, finger_start(member, finger, bits))) {
                break;
            }
            chord_inverse_add(inverse, member, UINT64_C(1) << finger);
        }
    }
}

static void compute_followers(Tables *tables, uint32_t samples, const IdList *members,
                              uint32_t position)
{
    for (uint32_t i = 0; i < samples; i++) {
        ids_append(&tables->followers,
                   members->items[(position + MIN(i, members->count - 1)) % members->count]);
    }
}

void chord_tables_compute(Tables *tables, const ChordSettings *settings, OwnerSearch *search,
                          NodeId node)
{
    empty(tables);
    const IdList *members = search->members;
    const uint32_t count = members->count;
    const uint32_t position = ring_owner_position(members, node);
    assert(count > 0 && members->items[position] == node);
    const NodeId predecessor = members->items[(position + count - 1) % count];
    for (uint32_t i = 1; i <= MIN(settings->replicas, count); i++) {
        ids_append(&tables->predecessors, members->items[(position + count - i) % count]);
    }
    for (uint32_t i = 1; i <= MIN(settings->successors, count - 1); i++) {
        ids_append(&tables->successors, members->items[(position + i) % count]);
    }
    for (uint32_t finger = 0; finger < settings->bits;) {
        const uint32_t owner = ring_seek_finger(search, position, finger, settings->bits);
        finger = ring_next_finger(node, finger, members->items[owner], settings->bits);
        fingers_extend(&tables->fingers, finger, members->items[owner]);
        /* The successor list already holds the followers of the nearer fingers. */
        if (settings->samples > 1 && (owner + count - position) % count >= settings->successors) {
            compute_followers(tables, settings->samples, members, owner);
        }
    }
    if (chord_is_eager(settings)) {
        compute_inverse(&tables->inverse, members, (Arc){predecessor, node}, settings->bits);
    }
}

TablesBody chord_tables_attach(const Tables *tables, MessageDraft *draft)
{
    TablesBody body = {.predecessors = ids_extend(&draft->list, &tables->predecessors)};
    body.successors = ids_extend(&draft->list, &tables->successors);
    const IdList fingers = fingers_list(&tables->fingers, FINGER_STORAGE);
    body.fingers = ids_extend(&draft->list, &fingers);
    for (uint32_t i = 0; i < tables->inverse.count; i++, body.inverse += 2) {
        ids_append(&draft->list, tables->inverse.entries[i].node);
        ids_append(&draft->list, tables->inverse.entries[i].fingers);
    }
    return body;
}

static const uint64_t *read_list(IdList *list, const uint64_t *part, ListLength length)
{
    ids_assign(list, part, (uint32_t)length);
    return part + length;
}

void chord_tables_read(Tables *tables, const TablesBody *body, const uint64_t *parts)
{
    empty(tables);
    parts = read_list(&tables->predecessors, parts, body->predecessors);
    parts = read_list(&tables->successors, parts, body->successors);
    fingers_assign(&tables->fingers, parts, (uint32_t)body->fingers);
    parts += body->fingers;
    for (uint64_t i = 0; i < body->inverse; i += 2) {
        chord_inverse_add(&tables->inverse, parts[i], parts[i + 1]);
    }
}
