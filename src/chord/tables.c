#include "chord/tables.h"

#include <string.h>

void tables_clear(Tables *tables)
{
    ids_clear(&tables->predecessors);
    ids_clear(&tables->successors);
    ids_clear(&tables->fingers);
    g_free(tables->inverse.entries);
    tables->inverse = (Inverse){0};
}

static uint32_t inverse_position(const Inverse *inverse, NodeId node)
{
    uint32_t position = inverse->count;
    while (position > 0 && inverse->entries[position - 1].node >= node) {
        position--;
    }
    return position;
}

void inverse_add(Inverse *inverse, NodeId node, FingerSet fingers)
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

void inverse_remove(Inverse *inverse, NodeId node, FingerSet fingers)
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

void inverse_move(Inverse *from, Inverse *to, Arc arc, uint32_t bits)
{
    for (uint32_t i = from->count; i-- > 0;) {
        const InverseEntry entry = from->entries[i];
        const FingerSet moved = entry.fingers & fingers_starting_in(arc, entry.node, bits);
        inverse_add(to, entry.node, moved);
        inverse_remove(from, entry.node, moved);
    }
}

void inverse_list(const Inverse *inverse, IdList *nodes)
{
    for (uint32_t i = 0; i < inverse->count; i++) {
        ids_append(nodes, inverse->entries[i].node);
    }
}

/* The members whose finger i starts in the arc are those in the arc moved back by 2^i. */
static void compute_inverse(Inverse *inverse, const IdList *members, Arc owned, uint32_t bits)
{
    for (uint32_t finger = 0; finger < bits; finger++) {
        const uint64_t first = (owned.after + 1 - (UINT64_C(1) << finger)) & ring_last_key(bits);
        const uint32_t position = ring_owner_position(members, first);
        for (uint32_t i = 0; i < members->count; i++) {
            const NodeId member = members->items[(position + i) % members->count];
            if (!arc_holds(owned, finger_start(member, finger, bits))) {
                break;
            }
            inverse_add(inverse, member, UINT64_C(1) << finger);
        }
    }
}

void tables_compute(Tables *tables, const ChordSettings *settings, const IdList *members,
                    NodeId node)
{
    tables_clear(tables);
    const uint32_t count = members->count;
    const uint32_t position = ring_owner_position(members, node);
    const NodeId predecessor = members->items[(position + count - 1) % count];
    for (uint32_t i = 1; i <= MIN(settings->replicas, count); i++) {
        ids_append(&tables->predecessors, members->items[(position + count - i) % count]);
    }
    for (uint32_t i = 1; i <= MIN(settings->successors, count - 1); i++) {
        ids_append(&tables->successors, members->items[(position + i) % count]);
    }
    for (uint32_t finger = 0; finger < settings->bits; finger++) {
        const uint64_t start = finger_start(node, finger, settings->bits);
        ids_append(&tables->fingers, members->items[ring_owner_position(members, start)]);
    }
    if (chord_is_eager(settings)) {
        compute_inverse(&tables->inverse, members, (Arc){predecessor, node}, settings->bits);
    }
}

void tables_pack(const Tables *tables, Payload *payload)
{
    payload_add_list(payload, &tables->predecessors);
    payload_add_list(payload, &tables->successors);
    payload_add_list(payload, &tables->fingers);
    payload_add(payload, tables->inverse.count);
    for (uint32_t i = 0; i < tables->inverse.count; i++) {
        payload_add(payload, tables->inverse.entries[i].node);
        payload_add(payload, tables->inverse.entries[i].fingers);
    }
}

static void unpack_into(IdList *list, Unpacker *unpacker)
{
    const IdList packed = unpack_list(unpacker);
    ids_assign(list, packed.items, packed.count);
}

void tables_unpack(Tables *tables, Unpacker *unpacker)
{
    tables_clear(tables);
    unpack_into(&tables->predecessors, unpacker);
    unpack_into(&tables->successors, unpacker);
    unpack_into(&tables->fingers, unpacker);
    for (uint64_t left = unpack_word(unpacker); left > 0; left--) {
        const NodeId node = unpack_word(unpacker);
        inverse_add(&tables->inverse, node, unpack_word(unpacker));
    }
}
