/*
 * A node's path says where it stands: for each stage, from 0, its position in its row and the row's
 * size. Two paths are enough to tell whether two nodes can be in one valid tree, and how.
 */
#pragma once

#include "dst/table.h"

#include <glib.h>

typedef IdList Path;
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Path, ids_clear)

/* The node must stand in each of its rows. */
Path path_of(const Table *table);
/* 0 above the root. */
uint32_t path_position(const Path *path, uint32_t stage);

typedef enum {
    KIN_SHORTER, /* Or in no tree at all. */
    KIN_TALLER,
    KIN_SIBLING,     /* In another child of this node's group at that stage. */
    KIN_DISAGREEING, /* In the same group, but with another size for it. */
    KIN_TWIN,        /* In the very same place. */
} Kinship;

typedef struct {
    Kinship kinship;
    uint32_t stage; /* The highest at which the paths differ. */
} Relation;

/* What the other node is to this one. */
Relation path_relate(const Table *table, const Path *other);
/* Whether both are in one group at that stage. */
bool path_shares_group(Relation relation, uint64_t stage);
