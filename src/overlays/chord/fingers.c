#include "chord/fingers.h"

#include <assert.h>

static uint32_t count_entries(const Fingers *fingers)
{
    return fingers->lasts != 0 ? MOST_FINGERS - (uint32_t)__builtin_clzll(fingers->lasts) : 0;
}

IdList fingers_list(const Fingers *fingers, NodeId storage[MOST_FINGERS])
{
    const uint32_t count = count_entries(fingers);
    for (uint32_t finger = 0, run = 0; finger < count; finger++) {
        storage[finger] = fingers->nodes.items[run];
        run += (uint32_t)(fingers->lasts >> finger & 1);
    }
    return (IdList){storage, count, 0};
}

void fingers_extend(Fingers *fingers, uint32_t end, NodeId node)
{
    assert(end > count_entries(fingers) && end <= MOST_FINGERS);
    if (fingers->lasts != 0 && fingers->nodes.items[fingers->nodes.count - 1] == node) {
        fingers->lasts ^= UINT64_C(1) << (count_entries(fingers) - 1);
    } else {
        ids_append(&fingers->nodes, node);
    }
    fingers->lasts |= UINT64_C(1) << (end - 1);
}

void fingers_assign(Fingers *fingers, const NodeId *entries, uint32_t count)
{
    fingers->nodes.count = 0;
    fingers->lasts = 0;
    for (uint32_t end = 1; end <= count; end++) {
        if (end == count || entries[end] != entries[end - 1]) {
            fingers_extend(fingers, end, entries[end - 1]);
        }
    }
}

void fingers_copy(Fingers *to, const Fingers *from)
{
    ids_assign(&to->nodes, from->nodes.items, from->nodes.count);
    to->lasts = from->lasts;
}

void fingers_point(Fingers *fingers, FingerSet which, NodeId node)
{
    bool differs = false;
    for (FingerSet rest = which; rest != 0 && !differs;) {
        const uint32_t finger = (uint32_t)__builtin_ctzll(rest);
        const FingerSet later_lasts = fingers->lasts >> finger << finger;
        differs = fingers_at(fingers, finger) != node;
        rest &= ~(later_lasts ^ (later_lasts - 1));
    }
    if (!differs) {
        return;
    }
    const IdList entries = fingers_list(fingers, FINGER_STORAGE);
    for (uint32_t finger = 0; finger < entries.count; finger++) {
        entries.items[finger] = (which >> finger & 1) != 0 ? node : entries.items[finger];
    }
    fingers_assign(fingers, entries.items, entries.count);
}

uint32_t fingers_cover(Fingers *fingers, NodeId node, uint32_t finger, NodeId owner)
{
    const uint32_t end = ring_next_finger(node, finger, owner, count_entries(fingers));
    fingers_point(fingers, largest_id(end) & ~largest_id(finger), owner);
    return end;
}

void fingers_replace(Fingers *fingers, NodeId old, NodeId new)
{
    for (uint32_t run = 0; run < fingers->nodes.count; run++) {
        fingers->nodes.items[run] =
            fingers->nodes.items[run] == old ? new : fingers->nodes.items[run];
    }
}

void fingers_forget(Fingers *fingers, NodeId peer, NodeId last)
{
    for (uint32_t run = fingers->nodes.count; run-- > 0;) {
        last = fingers->nodes.items[run] =
            fingers->nodes.items[run] == peer ? last : fingers->nodes.items[run];
    }
}
