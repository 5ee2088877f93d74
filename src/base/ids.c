#include "ringtree/extended/ids.h"
#include "ringtree/extended/id_table.h"

#include <assert.h>
#include <glib.h>
#include <string.h>

enum {
    LONG_LIST = 512,
    GUESSES = 4,
};

/* In a capacity: the items are not on the heap. */
#define IN_PLACE (UINT32_C(1) << 31)

static uint32_t room_of(const IdList *list)
{
    return list->capacity & ~IN_PLACE;
}

IdList ids_in_place(NodeId *storage, uint32_t room)
{
    return (IdList){storage, 0, room | IN_PLACE};
}

void ids_reserve(IdList *list, uint32_t count)
{
    if (count <= room_of(list)) {
        return;
    }
    assert(count < IN_PLACE);
    list->items = (list->capacity & IN_PLACE) != 0
                      ? memcpy(g_new(NodeId, count), list->items, list->count * sizeof(NodeId))
                      : g_renew(NodeId, list->items, count);
    list->capacity = count;
}

void ids_append(IdList *list, NodeId id)
{
    if (list->count < room_of(list)) {
        list->items[list->count++] = id;
    } else {
        ids_insert(list, list->count, &id, 1);
    }
}

void ids_insert(IdList *list, uint32_t position, const NodeId *ids, uint32_t count)
{
    assert(position <= list->count);
    if (count == 0) {
        return;
    }
    if (list->count + count > room_of(list)) {
        ids_reserve(list, MAX(MAX(4U, 2 * room_of(list)), list->count + count));
    }
    if (position < list->count) {
        memmove(list->items + position + count, list->items + position,
                (list->count - position) * sizeof(NodeId));
    }
    memcpy(list->items + position, ids, count * sizeof(NodeId));
    list->count += count;
}

uint32_t ids_extend(IdList *list, const IdList *more)
{
    ids_insert(list, list->count, more->items, more->count);
    return more->count;
}

void ids_assign(IdList *list, const NodeId *ids, uint32_t count)
{
    list->count = 0;
    ids_insert(list, 0, ids, count);
}

void ids_erase(IdList *list, uint32_t position, uint32_t count)
{
    assert(position + count <= list->count);
    if (count == 0) {
        return;
    }
    list->count -= count;
    memmove(list->items + position, list->items + position + count,
            (list->count - position) * sizeof(NodeId));
}

bool ids_remove(IdList *list, NodeId id)
{
    const uint32_t position = ids_position(list, id);
    if (position == list->count) {
        return false;
    }
    ids_erase(list, position, 1);
    return true;
}

uint32_t ids_position(const IdList *list, NodeId id)
{
    uint32_t position = 0;
    while (position < list->count && list->items[position] != id) {
        position++;
    }
    return position;
}

bool ids_contain(const IdList *list, NodeId id)
{
    return ids_position(list, id) < list->count;
}

/* Byte by byte from the lowest, skipping those that all ids share. */
static void sort_by_radix(IdList *list)
{
    g_autofree NodeId *spare = g_new(NodeId, list->count);
    NodeId *from = list->items;
    NodeId *to = spare;
    for (uint32_t shift = 0; shift < 64; shift += 8) {
        uint32_t starts[UINT8_MAX + 2] = {0};
        for (uint32_t i = 0; i < list->count; i++) {
            starts[(uint8_t)(from[i] >> shift) + 1]++;
        }
        if (starts[(uint8_t)(from[0] >> shift) + 1] == list->count) {
            continue;
        }
        for (uint32_t byte = 1; byte <= UINT8_MAX; byte++) {
            starts[byte] += starts[byte - 1];
        }
        for (uint32_t i = 0; i < list->count; i++) {
            to[starts[(uint8_t)(from[i] >> shift)]++] = from[i];
        }
        NodeId *sorted = to;
        to = from;
        from = sorted;
    }
    memmove(list->items, from, list->count * sizeof(NodeId));
}

/* For a routing table, qsort spends more on calls than on sorting. The gaps are Ciura's. */
static void sort_by_shell(IdList *list)
{
    static const uint32_t GAPS[] = {132, 57, 23, 10, 4, 1};
    for (const uint32_t *gap = GAPS; gap < GAPS + G_N_ELEMENTS(GAPS); gap++) {
        for (uint32_t i = *gap; i < list->count; i++) {
            const NodeId id = list->items[i];
            uint32_t place = i;
            for (; place >= *gap && list->items[place - *gap] > id; place -= *gap) {
                list->items[place] = list->items[place - *gap];
            }
            list->items[place] = id;
        }
    }
}

void ids_sort(IdList *list)
{
    if (list->count >= LONG_LIST) {
        sort_by_radix(list);
    } else {
        sort_by_shell(list);
    }
}

/* Where the id would stand if ids were evenly spread, as they mostly are. Any answer is safe. */
static uint32_t guess_position(const IdList *sorted, NodeId id)
{
    const double last = sorted->count - 1;
    const double density =
        last / ((double)(sorted->items[sorted->count - 1] - sorted->items[0]) + 1);
    uint32_t position = 0;
    for (int round = 0; round < GUESSES; round++) {
        const double guess = position + ((double)id - (double)sorted->items[position]) * density;
        position = (uint32_t)CLAMP(guess, 0, last);
    }
    return position;
}

static uint32_t bisect(const IdList *sorted, NodeId id, uint32_t low, uint32_t high)
{
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (sorted->items[middle] < id) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* Narrows the bounds with steps that double, away from the guess. */
uint32_t ids_lower_bound_near(const IdList *sorted, NodeId id, uint32_t guess)
{
    uint32_t low = 0;
    uint32_t high = sorted->count;
    for (int64_t position = guess, step = 1; position >= low && position < high; step *= 2) {
        if (sorted->items[position] < id) {
            low = (uint32_t)position + 1;
            position += step;
        } else {
            high = (uint32_t)position;
            position -= step;
        }
    }
    return bisect(sorted, id, low, high);
}

uint32_t ids_lower_bound(const IdList *sorted, NodeId id)
{
    return sorted->count >= LONG_LIST ? ids_lower_bound_near(sorted, id, guess_position(sorted, id))
                                      : bisect(sorted, id, 0, sorted->count);
}

void ids_clear(IdList *list)
{
    if (list->items != NULL && (list->capacity & IN_PLACE) == 0) {
        g_free(list->items);
        *list = (IdList){0};
    }
    list->count = 0;
}

int ids_compare(const void *left, const void *right)
{
    const NodeId a = *(const NodeId *)left;
    const NodeId b = *(const NodeId *)right;
    return (a > b) - (a < b);
}

unsigned ids_hash(const void *id)
{
    return (unsigned)((*(const NodeId *)id * UINT64_C(0x9E3779B97F4A7C15)) >> 32);
}

IdTable id_table_new(uint32_t most_ids)
{
    const uint32_t bits = g_bit_storage(2 * (gulong)most_ids);
    return (IdTable){g_new0(IdSlot, (size_t)1 << bits), 64 - bits, most_ids};
}

void id_table_clear(IdTable *table)
{
    g_clear_pointer(&table->slots, g_free);
}

void id_table_add(IdTable *table, NodeId id, uint32_t number)
{
    IdSlot *slot = id_table_slot(table, id);
    if (!slot->is_used) {
        assert(table->room > 0);
        table->room--;
        *slot = (IdSlot){id, number, true};
    }
}
