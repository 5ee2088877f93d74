/* A DST in bracket notation, parsed to be drawn. */
#pragma once

#include "ringtree/extended/ids.h"

#include <glib.h>

/* A group, or a node when it has no children. */
typedef struct Shape {
    const char *text; /* Its part of the notation, which must outlive it. */
    size_t length;
    GPtrArray *children;
    uint32_t height; /* 0 for a node, 1 for a stage-0 group. */
    uint32_t nodes;
    bool is_marked;
    bool is_folded; /* Drawn as one box, without its children. */
    /* Within its parent, once laid out. */
    double left;
    double top;
    double width;
    double depth;
} Shape;

/* NULL if the notation is malformed, or the tree empty. */
Shape *shape_parse(const char *notation);
void shape_free(Shape *shape);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Shape, shape_free)

/* Marks the groups of a stage that the other tree does not have. */
void shape_mark_changes(Shape *shape, uint32_t stage, const Shape *other);
/* The parent of the marked groups. */
Shape *shape_around_marks(Shape *shape);

/* Folds the groups of that height. */
void shape_fold(Shape *shape, uint32_t height);
NodeId shape_first_node(const Shape *shape);
/* Appends its nodes, from left to right. */
void shape_list_nodes(const Shape *shape, IdList *nodes);
