#include "dst/view/shape.h"

#include <string.h>

enum {
    MOST_STAGES = 64
};

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " \t\r\n");
}

static Shape *parse(const char *text, uint32_t nesting)
{
    g_autoptr(Shape) shape = g_new(Shape, 1);
    *shape = (Shape){.text = text,
                     .length = strspn(text, "0123456789"),
                     .children = g_ptr_array_new_with_free_func((GDestroyNotify)shape_free)};
    if (*text != '[' || nesting == MOST_STAGES) {
        shape->nodes = 1;
        return shape->length > 0 ? g_steal_pointer(&shape) : NULL;
    }
    const char *rest = skip_spaces(text + 1);
    do {
        Shape *child = parse(rest, nesting + 1);
        if (child == NULL) {
            return NULL;
        }
        g_ptr_array_add(shape->children, child);
        shape->height = MAX(shape->height, child->height + 1);
        shape->nodes += child->nodes;
        rest = skip_spaces(rest + child->length);
    } while (*rest != ']');
    shape->length = (size_t)(rest + 1 - text);
    return g_steal_pointer(&shape);
}

Shape *shape_parse(const char *notation)
{
    return parse(skip_spaces(notation), 0);
}

void shape_free(Shape *shape)
{
    g_ptr_array_unref(shape->children);
    g_free(shape);
}

static void list_groups(const Shape *shape, uint32_t height, GPtrArray *groups)
{
    if (shape->height == height) {
        g_ptr_array_add(groups, (void *)shape);
    }
    for (guint i = 0; shape->height > height && i < shape->children->len; i++) {
        list_groups(shape->children->pdata[i], height, groups);
    }
}

void shape_mark_changes(Shape *shape, uint32_t stage, const Shape *other)
{
    g_autoptr(GPtrArray) ours = g_ptr_array_new();
    g_autoptr(GPtrArray) theirs = g_ptr_array_new();
    list_groups(shape, stage + 1, ours);
    list_groups(other, stage + 1, theirs);
    g_autoptr(GHashTable) texts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < theirs->len; i++) {
        const Shape *group = theirs->pdata[i];
        g_hash_table_add(texts, g_strndup(group->text, group->length));
    }
    for (guint i = 0; i < ours->len; i++) {
        Shape *group = ours->pdata[i];
        g_autofree char *text = g_strndup(group->text, group->length);
        group->is_marked = !g_hash_table_contains(texts, text);
    }
}

static Shape *parent_of_mark(Shape *shape)
{
    for (guint i = 0; i < shape->children->len; i++) {
        Shape *child = shape->children->pdata[i];
        Shape *parent = child->is_marked ? shape : parent_of_mark(child);
        if (parent != NULL) {
            return parent;
        }
    }
    return NULL;
}

Shape *shape_around_marks(Shape *shape)
{
    Shape *parent = parent_of_mark(shape);
    return parent != NULL ? parent : shape;
}

void shape_fold(Shape *shape, uint32_t height)
{
    g_autoptr(GPtrArray) groups = g_ptr_array_new();
    list_groups(shape, height, groups);
    for (guint i = 0; i < groups->len; i++) {
        ((Shape *)groups->pdata[i])->is_folded = height > 0;
    }
}

NodeId shape_first_node(const Shape *shape)
{
    return shape->height == 0 ? g_ascii_strtoull(shape->text, NULL, 10)
                              : shape_first_node(shape->children->pdata[0]);
}

void shape_list_nodes(const Shape *shape, IdList *nodes)
{
    if (shape->height == 0) {
        ids_append(nodes, shape_first_node(shape));
    }
    for (guint i = 0; i < shape->children->len; i++) {
        shape_list_nodes(shape->children->pdata[i], nodes);
    }
}
