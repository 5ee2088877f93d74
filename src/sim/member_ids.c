#include "sim/member_ids.h"

#include <assert.h>
#include <glib.h>

/* Changes wait until someone looks, so a run without lookups sorts once. */
struct MemberIds {
    IdList sorted;
    IdList added;
    IdList removed;
};

enum {
    MOST_SINGLE_CHANGES = 16
};

MemberIds *member_ids_new(uint32_t most)
{
    MemberIds *member_ids = g_new0(MemberIds, 1);
    ids_reserve(&member_ids->added, most);
    return member_ids;
}

void member_ids_free(MemberIds *member_ids)
{
    ids_clear(&member_ids->sorted);
    ids_clear(&member_ids->added);
    ids_clear(&member_ids->removed);
    g_free(member_ids);
}

void member_ids_add(MemberIds *member_ids, NodeId id)
{
    ids_append(&member_ids->added, id);
}

void member_ids_remove(MemberIds *member_ids, NodeId id)
{
    ids_append(&member_ids->removed, id);
}

static void apply_one_by_one(MemberIds *member_ids)
{
    IdList *sorted = &member_ids->sorted;
    for (uint32_t i = 0; i < member_ids->added.count; i++) {
        const NodeId *id = &member_ids->added.items[i];
        ids_insert(sorted, ids_lower_bound(sorted, *id), id, 1);
    }
    for (uint32_t i = 0; i < member_ids->removed.count; i++) {
        const uint32_t position = ids_lower_bound(sorted, member_ids->removed.items[i]);
        assert(position < sorted->count && sorted->items[position] == member_ids->removed.items[i]);
        ids_erase(sorted, position, 1);
    }
}

/* An id that left and came back stands twice until its one removal is applied. */
static void apply_in_bulk(MemberIds *member_ids)
{
    IdList *sorted = &member_ids->sorted;
    const IdList earlier = *sorted;
    *sorted = member_ids->added;
    member_ids->added = earlier;
    ids_extend(sorted, &earlier);
    ids_sort(sorted);
    ids_sort(&member_ids->removed);
    uint32_t kept = 0;
    uint32_t dropped = 0;
    for (uint32_t i = 0; i < sorted->count; i++) {
        if (dropped < member_ids->removed.count &&
            sorted->items[i] == member_ids->removed.items[dropped]) {
            dropped++;
        } else {
            sorted->items[kept++] = sorted->items[i];
        }
    }
    assert(dropped == member_ids->removed.count);
    sorted->count = kept;
}

const IdList *member_ids_sorted(MemberIds *member_ids)
{
    const uint32_t changes = member_ids->added.count + member_ids->removed.count;
    if (changes > 0) {
        (changes <= MOST_SINGLE_CHANGES ? apply_one_by_one : apply_in_bulk)(member_ids);
        ids_clear(&member_ids->added);
        ids_clear(&member_ids->removed);
    }
    return &member_ids->sorted;
}
