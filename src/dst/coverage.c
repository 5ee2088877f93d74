#include "dst/coverage.h"

#include "dst/node.h"

static void cover_row(const Table *table, uint32_t stage, Branches *branches)
{
    const IdList *row = table_row(table, stage);
    for (uint32_t i = 0; i < row->count; i++) {
        if (row->items[i] != table->self) {
            branches_add(branches, row->items[i], stage);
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

const Coverage DST_COVERAGE = {.everyone = everyone, .round = search_stage, .onward = onward};
