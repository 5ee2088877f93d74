/* Arithmetic on the ring of identifiers. Every interval test in Chord goes through this file. */
#pragma once

#include "ringtree/extended/ids.h"
#include "ringtree/extended/store.h"

/* The keys met going clockwise from `after`, excluded, to `last`. Equal ends: the whole ring. */
MESSAGE_STRUCT(Arc, (uint64_t, after), (uint64_t, last));
#define WHOLE_RING ((Arc){0, 0})

/* Clockwise order is the same modulo 2^64 as modulo 2^M, so these two need no width. */
static inline bool arc_holds(Arc arc, uint64_t key)
{
    return key - arc.after - 1 <= arc.last - arc.after - 1;
}

static inline bool ring_between(uint64_t after, uint64_t key, uint64_t before)
{
    return key != before && arc_holds((Arc){after, before}, key);
}

static inline uint64_t finger_start(NodeId node, uint32_t finger, uint32_t bits)
{
    return (node + (UINT64_C(1) << finger)) & largest_id(bits);
}

/* Bit i stands for finger i. */
typedef uint64_t FingerSet;

FingerSet ring_fingers_in(Arc arc, NodeId node, uint32_t bits);
bool ring_in_far_half(NodeId node, uint64_t key, uint32_t bits);

/* The position of the key's owner among sorted members, of which there is at least one. */
uint32_t ring_owner_position(const IdList *members, uint64_t key);

/* The filter points to the arc. */
KeyFilter ring_keys(const Arc *arc);

/* The first finger after this one that starts beyond its owner, or `bits`. */
uint32_t ring_next_finger(NodeId node, uint32_t finger, NodeId owner, uint32_t bits);

/* Finds fingers for one member after another: each lies about as far on as it did for the last. */
typedef struct {
    const IdList *members;
    uint32_t strides[64];
} OwnerSearch;

/* The position of the owner of a finger's start, for the member at a position. */
uint32_t ring_seek_finger(OwnerSearch *search, uint32_t position, uint32_t finger, uint32_t bits);
