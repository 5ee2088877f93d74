#include "dst/coverage.h"

#include "dst/reps.h"

static void cover_row(const Table *table, uint32_t stage, Branches *branches)
{
    const IdList *row = table_row(table, stage);
    for (uint32_t i = 0; i < row->count; i++) {
        if (row->items[i] != table->self) {
            branches_add_at(branches, row->items[i], stage, i);
        }
    }
}

void dst_cover_scope(const void *node, G_GNUC_UNUSED NodeId sender, uint64_t rows,
                     Branches *branches)
{
    const Table *table = node;
    /* The root may have been removed while the message travelled. */
    for (uint32_t stage = (uint32_t)MIN(rows, table->height); stage-- > 0;) {
        cover_row(table, stage, branches);
    }
}

void dst_cover_all(const void *node, Branches *branches)
{
    dst_cover_scope(node, 0, UINT64_MAX, branches);
}

void dst_cover_round(const void *node, uint32_t stage, Branches *branches)
{
    const Table *table = node;
    if (stage < table->height) {
        cover_row(table, stage, branches);
    }
    if (stage + 1 < table->height) {
        branches_mark_unfinished(branches);
    }
}

/* The silent part is one child of a group. */
DetourKind dst_detour(const void *node, uint64_t position, uint64_t stage, const IdList *tried,
                      NodeId *peer)
{
    const Table *table = node;
    const IdList *row = table_row(table, (uint32_t)stage);
    if (stage == 0) {
        return DETOUR_EMPTY;
    }
    if (position >= row->count) {
        return DETOUR_UNKNOWN;
    }
    *peer = row->items[position];
    /* The first that was tried is the node that met the gap. */
    if ((*peer == table->self && *peer != tried->items[0]) || !ids_contain(tried, *peer)) {
        return DETOUR_COVER;
    }
    return reps_find_informant(table, (uint32_t)stage, tried, peer) ? DETOUR_ASK : DETOUR_UNKNOWN;
}

void dst_list_peers(const void *node, IdList *peers)
{
    const Table *table = node;
    for (uint32_t stage = 0; stage < table->height; stage++) {
        const IdList *row = table_row(table, stage);
        for (uint32_t i = 0; i < row->count; i++) {
            if (row->items[i] != table->self && !ids_contain(peers, row->items[i])) {
                ids_append(peers, row->items[i]);
            }
        }
    }
}
