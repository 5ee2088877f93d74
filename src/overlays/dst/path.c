#include "dst/path.h"

enum {
    POSITION_SHIFT = 32
};

Path path_of(const Table *table)
{
    Path path = {0};
    for (uint32_t stage = 0; stage < table->height; stage++) {
        ids_append(&path, (uint64_t)table_position(table, stage) << POSITION_SHIFT |
                              table_get_size(table, stage));
    }
    return path;
}

uint32_t path_position(const Path *path, uint32_t stage)
{
    return stage < path->count ? (uint32_t)(path->items[stage] >> POSITION_SHIFT) : 0;
}

Relation path_relate(const Table *table, const Path *other)
{
    if (other->count != table->height) {
        return (Relation){.kinship = other->count < table->height ? KIN_SHORTER : KIN_TALLER};
    }
    for (uint32_t stage = table->height; stage-- > 0;) {
        if ((uint32_t)other->items[stage] != table_get_size(table, stage)) {
            return (Relation){KIN_DISAGREEING, stage};
        }
        if (path_position(other, stage) != table_position(table, stage)) {
            return (Relation){KIN_SIBLING, stage};
        }
    }
    return (Relation){.kinship = KIN_TWIN};
}

bool path_shares_group(Relation relation, uint64_t stage)
{
    return relation.kinship != KIN_SHORTER && relation.kinship != KIN_TALLER &&
           relation.stage <= stage;
}
