/* The tables of all members side by side, for the checker and the result files. */
#include "dst/check/check.h"

#include "dst/node.h"

#include <inttypes.h>
#include <stdlib.h>

Forest forest_of_members(const void *settings, const Inspection *inspection)
{
    const DstSettings *dst = settings;
    const Forest forest = {dst->least, dst->most,
                           g_new(Table, inspection_members(inspection)->count),
                           inspection_members(inspection)->count};
    for (uint32_t i = 0; i < inspection_members(inspection)->count; i++) {
        forest.tables[i] = *(const Table *)inspection_node(inspection, i);
    }
    return forest;
}

const Table *forest_find(const Forest *forest, NodeId id)
{
    static_assert(offsetof(Table, self) == 0, "a table compares as its node's id");
    return forest->count == 0
               ? NULL
               : bsearch(&id, forest->tables, forest->count, sizeof(Table), ids_compare);
}

uint32_t forest_height(const Forest *forest)
{
    uint32_t height = 0;
    for (uint32_t i = 0; i < forest->count; i++) {
        height = MAX(height, forest->tables[i].height);
    }
    return height;
}

/* `budget` bounds the work on broken tables, which may lead to the same nodes again and again. */
static void append_group(const Forest *forest, const Table *table, uint32_t stage, GString *shape,
                         uint64_t *budget)
{
    const IdList *row = table_row(table, stage);
    g_string_append_c(shape, '[');
    const gsize start = shape->len;
    for (uint32_t i = 0; i<row->count && * budget> 0; i++, *budget -= *budget > 0) {
        const Table *member = forest_find(forest, row->items[i]);
        if (member == NULL || member->height < stage) {
            continue;
        }
        if (shape->len > start && stage != 1) {
            g_string_append_c(shape, ' ');
        }
        if (stage == 0) {
            g_string_append_printf(shape, "%" PRIu64, member->self);
        } else {
            append_group(forest, member, stage - 1, shape, budget);
        }
    }
    g_string_append_c(shape, ']');
}

char *forest_shape(const Forest *forest)
{
    const uint32_t height = forest_height(forest);
    if (height == 0) {
        return g_strdup("[]");
    }
    const Table *tallest = forest->tables;
    while (tallest->height < height) {
        tallest++;
    }
    GString *shape = g_string_new(NULL);
    uint64_t budget = ((uint64_t)height + 1) * forest->count;
    append_group(forest, tallest, height - 1, shape, &budget);
    return g_string_free(shape, FALSE);
}
