/* Node identifiers, and short ordered lists of them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t NodeId; /* Every value is legal, 0 included. */

/* All zero is an empty list, which costs no memory. */
typedef struct {
    NodeId *items;
    uint32_t count;
    uint32_t capacity;
} IdList;

void ids_append(IdList *list, NodeId id);
/* Returns whether the id was there. The others keep their order. */
bool ids_remove(IdList *list, NodeId id);
bool ids_contain(const IdList *list, NodeId id);
void ids_sort(IdList *list);
/* In a sorted list, the first position whose id is at least this one, or the count. */
uint32_t ids_lower_bound(const IdList *sorted, NodeId id);
/* Frees the items and leaves an empty list. */
void ids_clear(IdList *list);
