#include "dst/coverage.h"

#include "dst/membership/reps.h"

static void cover_row(const Table *table, uint32_t stage, Branches *branches)
{
    const IdList *row = table_row(table, stage);
    for (uint32_t i = 0; i < row->count; i++) {
        if (row->items[i] != table->self) {
            branches_add_at(branches, row->items[i], stage, i);
        }
    }
}

static void onward(const void *node, G_GNUC_UNUSED NodeId sender, uint64_t rows, Branches *branches)
{
    const Table *table = &((const DstNode *)node)->table;
    /* The root may have been removed while the message travelled. */
    for (uint32_t stage = (uint32_t)MIN(rows, table->height); stage-- > 0;) {
        cover_row(table, stage, branches);
    }
}

static void everyone(const void *node, Branches *branches)
{
    onward(node, 0, UINT64_MAX, branches);
}

static void search_stage(const void *node, uint32_t stage, Branches *branches)
{
    const Table *table = &((const DstNode *)node)->table;
    if (stage < table->height) {
        cover_row(table, stage, branches);
    }
    if (stage + 1 < table->height) {
        branches_mark_unfinished(branches);
    }
}

static TraversalRules rules(const void *state)
{
    const DstNode *node = state;
    const DstSettings *settings = node->settings;
    const double round_seconds = settings->timeout.seconds * (node->table.height + 1);
    return (TraversalRules){dst_retry_policy(settings), settings->acknowledges_broadcasts,
                            node->repair != NULL ? round_seconds : 0};
}

/* A gap is one child of a group: its scope is the stage, and its place the position in the row. */
static DetourKind detour(const void *state, const Gap *gap, NodeId *peer)
{
    const Table *table = &((const DstNode *)state)->table;
    const IdList *row = table_row(table, (uint32_t)gap->scope);
    if (gap->scope == 0) {
        return DETOUR_EMPTY;
    }
    if (gap->place >= row->count) {
        return DETOUR_UNKNOWN;
    }
    *peer = row->items[gap->place];
    /* The first that was tried is the node that met the gap. */
    if ((*peer == table->self && *peer != gap->tried.items[0]) ||
        !ids_contain(&gap->tried, *peer)) {
        return DETOUR_COVER;
    }
    return reps_find_informant(table, (uint32_t)gap->scope, &gap->tried, peer) ? DETOUR_ASK
                                                                               : DETOUR_UNKNOWN;
}

const Coverage DST_COVERAGE = {everyone, search_stage, onward, .rules = rules, .detour = detour};
