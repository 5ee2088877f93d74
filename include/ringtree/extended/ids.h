/* The rest of what lists of ids can do. */
#pragma once

#include "ringtree/ids.h"

/*
 * An empty list in the caller's storage, which must outlive it. It moves to the heap if it outgrows
 * that. Its `capacity` is then no plain number.
 */
IdList ids_in_place(NodeId *storage, uint32_t room);
/* The same until the end of the current block. It must still be cleared. */
#define IDS_ON_STACK ids_in_place((NodeId[8]){0}, 8)
/* Makes room for so many ids in all. */
void ids_reserve(IdList *list, uint32_t count);
void ids_insert(IdList *list, uint32_t position, const NodeId *ids, uint32_t count);
/* Appends the other list and returns its count, which a message then carries as a ListLength. */
uint32_t ids_extend(IdList *list, const IdList *more);
void ids_assign(IdList *list, const NodeId *ids, uint32_t count);
void ids_erase(IdList *list, uint32_t position, uint32_t count);
/* The first position of the id, or the list's count when it is absent. */
uint32_t ids_position(const IdList *list, NodeId id);

/* As ids_lower_bound, but faster the better the position is guessed. */
uint32_t ids_lower_bound_near(const IdList *sorted, NodeId id, uint32_t guess);

/* The largest id or key of that width, which is also its mask. */
static inline uint64_t largest_id(uint32_t bits)
{
    return bits < 64 ? (UINT64_C(1) << bits) - 1 : UINT64_MAX;
}

/* Orders two `const NodeId *`. */
int ids_compare(const void *left, const void *right);
/* Hashes a `const NodeId *`. g_int64_hash ignores the upper half before GLib 2.76. */
unsigned ids_hash(const void *id);
