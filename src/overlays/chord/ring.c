#include "chord/ring.h"

#include <assert.h>

FingerSet ring_fingers_in(Arc arc, NodeId node, uint32_t bits)
{
    FingerSet fingers = 0;
    for (uint32_t finger = 0; finger < bits; finger++) {
        fingers |= (FingerSet)arc_holds(arc, finger_start(node, finger, bits)) << finger;
    }
    return fingers;
}

bool ring_in_far_half(NodeId node, uint64_t key, uint32_t bits)
{
    return ring_between(finger_start(node, bits - 1, bits), key, node);
}

uint32_t ring_owner_position(const IdList *members, uint64_t key)
{
    const uint32_t position = ids_lower_bound(members, key);
    return position == members->count ? 0 : position;
}

static bool is_in_arc(const void *arc, uint64_t key)
{
    return arc_holds(*(const Arc *)arc, key);
}

KeyFilter ring_keys(const Arc *arc)
{
    return (KeyFilter){is_in_arc, arc};
}

uint32_t ring_cover_fingers(IdList *fingers, NodeId node, uint32_t finger, NodeId owner)
{
    const uint32_t bits = fingers->count;
    assert(finger < bits);
    const Arc covered = {finger_start(node, finger, bits) - 1, owner};
    do {
        fingers->items[finger++] = owner;
    } while (finger < bits && arc_holds(covered, finger_start(node, finger, bits)));
    return finger;
}
