#include "dst/check/model.h"

#include <inttypes.h>
#include <string.h>

/* A group, or a node when it has no list of children. */
typedef struct Item {
    NodeId id;
    struct Item *parent;
    GPtrArray *children;
} Item;

struct Model {
    uint32_t least;
    uint32_t most;
    Item *root; /* Without children when the tree is empty. */
    GHashTable *nodes;
    ModelObserver observer;
    void *context;
    bool keeps_order;
};

static Item *new_group(void)
{
    Item *group = g_new0(Item, 1);
    group->children = g_ptr_array_new();
    return group;
}

static void free_item(Item *item)
{
    for (guint i = 0; item->children != NULL && i < item->children->len; i++) {
        free_item(item->children->pdata[i]);
    }
    g_clear_pointer(&item->children, g_ptr_array_unref);
    g_free(item);
}

static guint size_of(const Item *group)
{
    return group->children->len;
}

static void adopt(Item *group, guint position, Item *child)
{
    child->parent = group;
    g_ptr_array_insert(group->children, (gint)position, child);
}

static void move_child(Item *from, guint position, Item *to, guint new_position)
{
    adopt(to, new_position, g_ptr_array_remove_index(from->children, position));
}

static guint position_of(const Item *item)
{
    guint position = 0;
    g_ptr_array_find(item->parent->children, item, &position);
    return position;
}

static void add_node(Model *model, Item *group, guint position, NodeId id)
{
    Item *node = g_new0(Item, 1);
    node->id = id;
    adopt(group, position, node);
    g_hash_table_insert(model->nodes, &node->id, node);
}

Model *model_new(uint32_t least, uint32_t most)
{
    Model *model = g_new(Model, 1);
    *model = (Model){least, most, new_group(), .nodes = g_hash_table_new(ids_hash, g_int64_equal)};
    return model;
}

Model *model_from_shape(uint32_t least, uint32_t most, const char *shape)
{
    Model *model = model_new(least, most);
    Item *group = NULL;
    for (const char *c = shape; *c != '\0'; c++) {
        if (*c == '[' && group == NULL) {
            group = model->root;
        } else if (*c == '[') {
            Item *child = new_group();
            adopt(group, size_of(group), child);
            group = child;
        } else if (group != NULL && *c == ']') {
            group = group->parent;
        } else if (group != NULL && g_ascii_isdigit(*c) && !g_ascii_isdigit(c[-1])) {
            add_node(model, group, size_of(group), g_ascii_strtoull(c, NULL, 10));
        }
    }
    return model;
}

void model_free(Model *model)
{
    g_hash_table_unref(model->nodes);
    free_item(model->root);
    g_free(model);
}

void model_keep_order(Model *model)
{
    model->keeps_order = true;
}

void model_observe(Model *model, ModelObserver observer, void *context)
{
    model->observer = observer;
    model->context = context;
}

static void append_item(GString *shape, const Item *item)
{
    if (item->children == NULL) {
        g_string_append_printf(shape, "%" PRIu64, item->id);
        return;
    }
    g_string_append_c(shape, '[');
    for (guint i = 0; i < size_of(item); i++) {
        const Item *child = item->children->pdata[i];
        const bool is_stage_zero = child->children != NULL && size_of(child) > 0 &&
                                   ((const Item *)child->children->pdata[0])->children == NULL;
        if (i > 0 && !is_stage_zero) {
            g_string_append_c(shape, ' ');
        }
        append_item(shape, child);
    }
    g_string_append_c(shape, ']');
}

char *model_shape(const Model *model)
{
    GString *shape = g_string_new(NULL);
    append_item(shape, model->root);
    return g_string_free(shape, FALSE);
}

static char *shape_if_observed(const Model *model)
{
    return model->observer != NULL ? model_shape(model) : NULL;
}

static void announce(const Model *model, ModelStep step, uint32_t stage, const char *before)
{
    if (model->observer != NULL) {
        g_autofree char *after = model_shape(model);
        model->observer(model->context, step, stage, before, after);
    }
}

static void make_room(Model *model, Item *group, uint32_t stage)
{
    if (size_of(group) < model->most) {
        return;
    }
    if (group->parent != NULL) {
        make_room(model, group->parent, stage + 1);
    }
    g_autofree char *before = shape_if_observed(model);
    if (group->parent == NULL) {
        model->root = new_group();
        adopt(model->root, 0, group);
    }
    Item *half = new_group();
    adopt(group->parent, model->keeps_order ? position_of(group) + 1 : size_of(group->parent),
          half);
    /* The second half moves, or else every other child. */
    for (guint position = model->keeps_order ? (model->most + 1) / 2 : 1; position < size_of(group);
         position += !model->keeps_order) {
        move_child(group, position, half, size_of(half));
    }
    announce(model, STEP_SPLIT, stage, before);
}

bool model_found(Model *model, NodeId founder)
{
    if (size_of(model->root) > 0) {
        return false;
    }
    add_node(model, model->root, 0, founder);
    return true;
}

bool model_join(Model *model, NodeId newcomer, NodeId contact)
{
    const Item *known = g_hash_table_lookup(model->nodes, &contact);
    if (known == NULL || g_hash_table_contains(model->nodes, &newcomer)) {
        return false;
    }
    /* The first member stays in this group through a split. */
    Item *group = known->parent;
    make_room(model, group, 0);
    add_node(model, group, size_of(group), newcomer);
    return true;
}

bool model_join_at(Model *model, NodeId newcomer, const char *place)
{
    const char *space = place != NULL ? strchr(place, ' ') : NULL;
    if (space == NULL) {
        return false;
    }
    const NodeId leader = g_ascii_strtoull(space, NULL, 10);
    if (g_str_has_prefix(place, "with")) {
        return model_join(model, newcomer, leader);
    }
    const Item *known = g_hash_table_lookup(model->nodes, &leader);
    if (known == NULL || g_hash_table_contains(model->nodes, &newcomer)) {
        return false;
    }
    make_room(model, known->parent, 0);
    add_node(model, known->parent, position_of(known) + (g_str_has_prefix(place, "after") ? 1 : 0),
             newcomer);
    return true;
}

static Item *sibling_with_room(const Model *model, const Item *small)
{
    for (guint i = 0; i < size_of(small->parent); i++) {
        Item *sibling = small->parent->children->pdata[i];
        const bool is_neighbour = i + 1 == position_of(small) || i == position_of(small) + 1;
        if ((model->keeps_order ? is_neighbour : sibling != small) &&
            size_of(sibling) + size_of(small) <= model->most) {
            return sibling;
        }
    }
    return NULL;
}

/* Moves children one by one from the end of `from` that faces `to`, until so many are left. */
static void pour(Item *from, Item *to, guint left)
{
    const bool is_leftward = position_of(to) < position_of(from);
    while (size_of(from) > left) {
        move_child(from, is_leftward ? 0 : size_of(from) - 1, to, is_leftward ? size_of(to) : 0);
    }
}

static void remove_item(Item *item)
{
    g_ptr_array_remove(item->parent->children, item);
    free_item(item);
}

static void refill(Model *model, Item *group, uint32_t stage)
{
    Item *parent = group->parent;
    if (parent == NULL || size_of(group) >= model->least) {
        return;
    }
    g_autofree char *before = shape_if_observed(model);
    Item *host = sibling_with_room(model, group);
    if (host == NULL) {
        const guint position = position_of(group);
        pour(parent->children->pdata[position == 0 ? 1 : position - 1], group, model->least);
        announce(model, STEP_TRANSFER, stage, before);
        return;
    }
    pour(group, host, 0);
    remove_item(group);
    if (parent == model->root && size_of(parent) == 1) {
        model->root = g_ptr_array_remove_index(parent->children, 0);
        model->root->parent = NULL;
        free_item(parent);
        parent = model->root;
    }
    announce(model, STEP_MERGE, stage, before);
    refill(model, parent, stage + 1);
}

bool model_leave(Model *model, NodeId leaver)
{
    Item *node = g_hash_table_lookup(model->nodes, &leaver);
    if (node == NULL) {
        return false;
    }
    Item *group = node->parent;
    g_hash_table_remove(model->nodes, &leaver);
    remove_item(node);
    refill(model, group, 0);
    return true;
}
