/* Arithmetic on the ring of identifiers. Every interval test in Chord goes through this file. */
#pragma once

#include "base/ids.h"

/* The keys met going clockwise from `after`, excluded, to `last`. Equal ends: the whole ring. */
typedef struct {
    uint64_t after;
    uint64_t last;
} Arc;

/* Clockwise order is the same modulo 2^64 as modulo 2^M, so these two need no width. */
static inline bool arc_holds(Arc arc, uint64_t key)
{
    return key - arc.after - 1 <= arc.last - arc.after - 1;
}

static inline bool ring_between(uint64_t after, uint64_t key, uint64_t before)
{
    return key != before && arc_holds((Arc){after, before}, key);
}

static inline uint64_t ring_last_key(uint32_t bits)
{
    return UINT64_MAX >> (64 - bits);
}

static inline uint64_t finger_start(NodeId node, uint32_t finger, uint32_t bits)
{
    return (node + (UINT64_C(1) << finger)) & ring_last_key(bits);
}

/* Bit i stands for finger i. */
typedef uint64_t FingerSet;

FingerSet fingers_starting_in(Arc arc, NodeId node, uint32_t bits);
bool ring_in_far_half(NodeId node, uint64_t key, uint32_t bits);

/* The position of the key's owner among sorted members, of which there is at least one. */
uint32_t ring_owner_position(const IdList *members, uint64_t key);

/* A key as the user wrote it. Two names may hash to one id, and are still two keys. */
typedef struct {
    uint64_t id;
    const char *name; /* Empty for a number. */
} Key;

/* A decimal integer stands for itself; other text for its SHA-1 modulo 2^bits. */
Key ring_key(const char *text, uint32_t bits);
