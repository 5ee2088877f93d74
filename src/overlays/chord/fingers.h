/* A finger table. Most of its entries repeat the one before, so each run is kept once. */
#pragma once

#include "chord/ring.h"

enum {
    MOST_FINGERS = 64
};

/* All zero is a table without entries. */
typedef struct {
    IdList nodes;    /* One for each run. */
    FingerSet lasts; /* The fingers that end a run. */
} Fingers;

/* For the `storage` of fingers_list. */
#define FINGER_STORAGE ((NodeId[MOST_FINGERS]){0})

static inline NodeId fingers_at(const Fingers *fingers, uint32_t finger)
{
    return fingers->nodes
        .items[__builtin_popcountll(fingers->lasts & ((UINT64_C(1) << finger) - 1))];
}

/* All the entries, as a view into the storage. */
IdList fingers_list(const Fingers *fingers, NodeId storage[MOST_FINGERS]);
void fingers_assign(Fingers *fingers, const NodeId *entries, uint32_t count);
void fingers_copy(Fingers *to, const Fingers *from);
/* Makes the table longer, up to the finger before `end`. */
void fingers_extend(Fingers *fingers, uint32_t end, NodeId node);

/* Points some fingers at a node. */
void fingers_point(Fingers *fingers, FingerSet which, NodeId node);
/* Points one finger of a node, and the next ones that its owner covers. Returns the first left. */
uint32_t fingers_cover(Fingers *fingers, NodeId node, uint32_t finger, NodeId owner);
void fingers_replace(Fingers *fingers, NodeId old, NodeId new);
/* Where they name the peer, they then name the next farther node, or `last`. */
void fingers_forget(Fingers *fingers, NodeId peer, NodeId last);
