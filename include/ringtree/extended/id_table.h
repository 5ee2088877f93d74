/* Finds a number from an id, usually with one access to memory. Its size is fixed. */
#pragma once

#include "ringtree/ids.h"

#include <stddef.h>

#define ID_ABSENT UINT32_MAX

typedef struct {
    NodeId id;
    uint32_t number;
    bool is_used;
} IdSlot;

typedef struct {
    IdSlot *slots;
    uint32_t shift;
    uint32_t room; /* For so many more ids. */
} IdTable;

IdTable id_table_new(uint32_t most_ids);
void id_table_clear(IdTable *table);
/* An id that is there already keeps its number. */
void id_table_add(IdTable *table, NodeId id, uint32_t number);

static inline size_t id_table_slot_count(const IdTable *table)
{
    return (UINT64_MAX >> table->shift) + 1;
}

/* The slot that holds the id, or would. */
static inline IdSlot *id_table_slot(const IdTable *table, NodeId id)
{
    const uint64_t mask = id_table_slot_count(table) - 1;
    uint64_t place = (id ^ id >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> table->shift;
    while (table->slots[place].is_used && table->slots[place].id != id) {
        place = (place + 1) & mask;
    }
    return &table->slots[place];
}

static inline uint32_t id_table_find(const IdTable *table, NodeId id)
{
    const IdSlot *slot = id_table_slot(table, id);
    return slot->is_used ? slot->number : ID_ABSENT;
}
