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

uint32_t ring_seek_finger(OwnerSearch *search, uint32_t position, uint32_t finger, uint32_t bits)
{
    const IdList *members = search->members;
    const uint32_t guess = position + search->strides[finger];
    const uint32_t found =
        ids_lower_bound_near(members, finger_start(members->items[position], finger, bits),
                             guess < members->count ? guess : guess - members->count);
    search->strides[finger] =
        found >= position ? found - position : found + members->count - position;
    return found == members->count ? 0 : found;
}

uint32_t ring_next_finger(NodeId node, uint32_t finger, NodeId owner, uint32_t bits)
{
    assert(finger < bits);
    const Arc covered = {finger_start(node, finger, bits) - 1, owner};
    do {
        finger++;
    } while (finger < bits && arc_holds(covered, finger_start(node, finger, bits)));
    return finger;
}
