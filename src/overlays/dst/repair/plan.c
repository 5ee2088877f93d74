/*
 * Plans a valid group for the nodes that a survey found. It puts them where their paths say, then
 * applies a departure's merges and transfers, so a lone crash ends as that departure would.
 */
#include "dst/repair/repair.h"

#include "dst/reps.h"

enum {
    MOST_CANDIDATES = 16 /* So that `nearest` does not compare all pairs of a large tree. */
};

/* A group, or a node if it has a survivor. */
typedef struct {
    GPtrArray *children;
    const Survivor *survivor;
    uint32_t first; /* Its nodes, in the final order. */
    uint32_t count;
} Part;

static void free_part(void *data)
{
    Part *part = data;
    g_ptr_array_unref(part->children);
    g_free(part);
}

static Part *new_part(const Survivor *survivor)
{
    Part *part = g_new(Part, 1);
    *part = (Part){g_ptr_array_new_with_free_func(free_part), .survivor = survivor};
    return part;
}

static uint32_t size_of(const Part *part)
{
    return part->children->len;
}

static Part *child_of(const Part *part, uint32_t position)
{
    return part->children->pdata[position];
}

static int compare_paths(const Path *a, const Path *b)
{
    for (uint32_t stage = MAX(a->count, b->count); stage-- > 0;) {
        if (path_position(a, stage) != path_position(b, stage)) {
            return path_position(a, stage) < path_position(b, stage) ? -1 : 1;
        }
    }
    return 0;
}

static int compare_places(const void *left, const void *right)
{
    const Survivor *a = *(const Survivor *const *)left;
    const Survivor *b = *(const Survivor *const *)right;
    const int order = compare_paths(&a->path, &b->path);
    return order != 0 ? order : ids_compare(&a->id, &b->id);
}

/* Laid over each other, sorted trees are no longer sorted. */
static bool are_of_several_trees(Survivor *const *sorted, uint32_t count)
{
    for (uint32_t i = 1; i < count; i++) {
        if (sorted[i]->path.count != sorted[0]->path.count ||
            compare_paths(&sorted[i - 1]->path, &sorted[i]->path) == 0) {
            return true;
        }
    }
    return false;
}

/* The survivors are in order, and all in one group at that stage. */
static Part *gather(Survivor *const *survivors, uint32_t count, uint32_t stage)
{
    Part *group = new_part(NULL);
    for (uint32_t first = 0, end = 1; first < count; first = end++) {
        while (stage > 0 && end < count &&
               path_position(&survivors[end]->path, stage) ==
                   path_position(&survivors[first]->path, stage)) {
            end++;
        }
        g_ptr_array_add(group->children, stage > 0
                                             ? gather(survivors + first, end - first, stage - 1)
                                             : new_part(survivors[first]));
    }
    return group;
}

/* Moves children from one child of the group to another, between the ends that face each other. */
static void move_children(const Part *group, uint32_t from, uint32_t to, uint32_t count)
{
    GPtrArray *source = child_of(group, from)->children;
    for (uint32_t i = 0; i < count; i++) {
        g_ptr_array_insert(child_of(group, to)->children, to < from ? -1 : 0,
                           g_ptr_array_steal_index(source, to < from ? 0 : source->len - 1));
    }
}

static void split_large_children(const DstSettings *settings, Part *group)
{
    assert(settings->most > 0);
    for (uint32_t i = 0; i < size_of(group); i++) {
        const uint32_t size = size_of(child_of(group, i));
        if (size > settings->most) {
            const uint32_t parts = (size - 1) / settings->most + 1;
            g_ptr_array_insert(group->children, (gint)i + 1, new_part(NULL));
            move_children(group, i, i + 1, size - size / parts);
        }
    }
}

static void refill_small_children(const DstSettings *settings, Part *group);

static void refill_child(const DstSettings *settings, Part *group, uint32_t position)
{
    Part *small = child_of(group, position);
    for (uint32_t i = 0; i < size_of(group); i++) {
        Part *host = child_of(group, i);
        if (dst_may_merge(settings, position, i) &&
            size_of(host) + size_of(small) <= settings->most) {
            move_children(group, position, i, size_of(small));
            g_ptr_array_remove_index(group->children, position);
            refill_small_children(settings, host);
            return;
        }
    }
    const uint32_t donor = position == 0 ? 1 : position - 1;
    move_children(group, donor, position, size_of(child_of(group, donor)) - settings->least);
    refill_small_children(settings, small);
}

/* An only child stays as it is, until its parent is refilled and gives it siblings. */
static void refill_small_children(const DstSettings *settings, Part *group)
{
    uint32_t position = 0;
    while (size_of(group) > 1 && position < size_of(group)) {
        const Part *child = child_of(group, position);
        if (child->survivor == NULL && size_of(child) < settings->least) {
            refill_child(settings, group, position);
            position = 0;
        } else {
            position++;
        }
    }
}

static void mend(const DstSettings *settings, Part *group)
{
    for (uint32_t i = 0; i < size_of(group); i++) {
        mend(settings, child_of(group, i));
    }
    split_large_children(settings, group);
    refill_small_children(settings, group);
}

static Part *fit_root(const DstSettings *settings, Part *root, uint32_t *stages)
{
    for (; size_of(root) > settings->most; ++*stages) {
        Part *above = new_part(NULL);
        g_ptr_array_add(above->children, root);
        split_large_children(settings, above);
        root = above;
    }
    for (; size_of(root) == 1 && *stages > 1; --*stages) {
        Part *below = g_ptr_array_steal_index(root->children, 0);
        free_part(root);
        root = below;
    }
    return root;
}

/* The nodes in their final order, and the tables being filled in for them. */
typedef struct {
    const Step *step;
    GPtrArray *survivors;
    IdList ids;
    GHashTable *ranks; /* By id, from 1. */
    GArray *tables;
} Draft;

static void list_nodes(Draft *draft, Part *part)
{
    part->first = draft->survivors->len;
    if (part->survivor != NULL) {
        g_ptr_array_add(draft->survivors, (gpointer)part->survivor);
    }
    for (uint32_t i = 0; i < size_of(part); i++) {
        list_nodes(draft, child_of(part, i));
    }
    part->count = draft->survivors->len - part->first;
}

/* UINT32_MAX for a node that is not among the survivors. */
static uint32_t index_of(const Draft *draft, const NodeId *id)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(draft->ranks, id)) - 1;
}

static bool holds(const Part *part, uint32_t index)
{
    return index >= part->first && index - part->first < part->count;
}

static NodeId pick_rep(const Draft *draft, uint32_t index, const Part *child)
{
    const Survivor *client = draft->survivors->pdata[index];
    if (holds(child, index)) {
        return client->id;
    }
    for (uint32_t i = client->entries.count; i-- > 0;) {
        if (holds(child, index_of(draft, &client->entries.items[i]))) {
            return client->entries.items[i];
        }
    }
    const uint32_t count = MIN(child->count, MOST_CANDIDATES);
    const uint32_t first = child->first + index % (child->count - count + 1);
    return reps_choose(draft->step, client->id, draft->ids.items + first, count);
}

static void fill_rows(const Draft *draft, const Part *group, uint32_t stage)
{
    assert(draft->ids.items != NULL);
    Table *tables = (Table *)draft->tables->data;
    for (uint32_t i = 0; i < size_of(group); i++) {
        const Part *child = child_of(group, i);
        for (uint32_t index = group->first; holds(group, index); index++) {
            const NodeId rep =
                stage > 0 ? pick_rep(draft, index, child) : draft->ids.items[child->first];
            table_add_bro_array(&tables[index], stage, &rep, 1, SIDE_RIGHT);
            if (stage > 0) {
                table_add_pred(&tables[index_of(draft, &rep)], stage, tables[index].self);
            }
        }
        if (stage > 0) {
            fill_rows(draft, child, stage - 1);
        }
    }
}

static gint compare_sites(gconstpointer left, gconstpointer right, gpointer port)
{
    const uint32_t a = port_site(port, (*(const Survivor *const *)left)->id);
    const uint32_t b = port_site(port, (*(const Survivor *const *)right)->id);
    return (a > b) - (a < b);
}

static void clear_table(void *table)
{
    table_reset(table, 0);
}

static GArray *make_tables(const Step *step, Part *root, uint32_t stages, bool sorts_by_site)
{
    Draft draft = {step, g_ptr_array_new(), .ranks = g_hash_table_new(ids_hash, g_int64_equal),
                   .tables = g_array_new(FALSE, FALSE, sizeof(Table))};
    g_array_set_clear_func(draft.tables, clear_table);
    list_nodes(&draft, root);
    if (sorts_by_site) {
        g_ptr_array_sort_with_data(draft.survivors, compare_sites, step->port);
    }
    for (uint32_t i = 0; i < draft.survivors->len; i++) {
        Survivor *survivor = draft.survivors->pdata[i];
        ids_append(&draft.ids, survivor->id);
        g_hash_table_insert(draft.ranks, &survivor->id, GUINT_TO_POINTER(i + 1));
        Table table = {.self = survivor->id};
        table_reset(&table, stages);
        g_array_append_val(draft.tables, table);
    }
    fill_rows(&draft, root, stages - 1);
    g_ptr_array_unref(draft.survivors);
    ids_clear(&draft.ids);
    g_hash_table_unref(draft.ranks);
    return draft.tables;
}

GArray *repair_plan_make(const Step *step, const GPtrArray *survivors, uint32_t stages)
{
    const DstSettings *settings = step->node->settings;
    const bool is_whole = stages == 0;
    g_autofree Survivor **sorted = g_memdup2(survivors->pdata, survivors->len * sizeof(gpointer));
    qsort(sorted, survivors->len, sizeof(gpointer), compare_places);
    for (uint32_t i = 0; is_whole && i < survivors->len; i++) {
        stages = MAX(stages, sorted[i]->path.count);
    }
    Part *root = gather(sorted, survivors->len, stages - 1);
    mend(settings, root);
    if (is_whole) {
        root = fit_root(settings, root, &stages);
    }
    const bool fits = size_of(root) >= settings->least && size_of(root) <= settings->most;
    GArray *tables =
        is_whole || fits
            ? make_tables(step, root, stages,
                          settings->follows_sites && are_of_several_trees(sorted, survivors->len))
            : NULL;
    free_part(root);
    return tables;
}
