#include "dst/view/history.h"

#include "base/files.h"
#include "base/parse.h"
#include "dst/view/files.h"

enum {
    MOST_UNFOLDED_NODES = 128
};

/* Repair leaves the tree that the crashed node's departure would. */
static bool apply(Model *model, const OperationRecord *operation)
{
    NodeId contact = 0;
    if (operation->has_failed) {
        return true;
    }
    if (operation->kind == KIND_BOOTSTRAP ||
        (operation->kind == KIND_JOIN && operation->argument[0] == '\0')) {
        return model_found(model, operation->node);
    }
    if (operation->kind == KIND_JOIN && operation->result != NULL) {
        return model_join_at(model, operation->node, operation->result);
    }
    if (operation->kind == KIND_JOIN) {
        return parse_integer("contact", operation->argument, 0, UINT64_MAX, &contact, NULL) &&
               model_join(model, operation->node, contact);
    }
    if (operation->kind == KIND_CRASH) {
        model_leave(model, operation->node); /* It may not have been a member yet. */
    }
    return operation->kind != KIND_LEAVE || model_leave(model, operation->node);
}

static Model *empty_model(const RunData *run, uint32_t least, uint32_t most)
{
    const json_t *groups = json_object_get(json_object_get(run->summary, "parameters"), "groups");
    Model *model = model_new(least, most);
    if (g_strcmp0(json_string_value(groups), "near") == 0) {
        model_keep_order(model);
    }
    return model;
}

Model *history_start(const RunData *run)
{
    uint32_t least = 0;
    uint32_t most = 0;
    g_autofree char *written = files_read(run->folder, "shape.txt", NULL);
    if (written == NULL || !dst_read_bounds(run->summary, &least, &most)) {
        return NULL;
    }
    g_autoptr(Model) rehearsal = empty_model(run, least, most);
    for (guint i = 0; i < run->operations->len; i++) {
        if (!apply(rehearsal, &g_array_index(run->operations, OperationRecord, i))) {
            return NULL;
        }
    }
    g_autofree char *replayed = model_shape(rehearsal);
    return g_str_equal(g_strstrip(written), replayed) ? empty_model(run, least, most) : NULL;
}

void history_advance(Model *model, const RunData *run, uint32_t index)
{
    const bool makes_sense = apply(model, &g_array_index(run->operations, OperationRecord, index));
    g_assert(makes_sense);
}

typedef struct {
    ModelObserver observer;
    void *context;
    char *first_tree; /* Until the first step is shown. */
} Showing;

static void show_step(void *context, ModelStep step, uint32_t stage, const char *before,
                      const char *after)
{
    Showing *showing = context;
    g_autofree char *first = g_steal_pointer(&showing->first_tree);
    showing->observer(showing->context, step, stage, first != NULL ? first : before, after);
}

void history_show(Model *model, const RunData *run, uint32_t index, ModelObserver observer,
                  void *context)
{
    Showing showing = {observer, context, model_shape(model)};
    model_observe(model, show_step, &showing);
    history_advance(model, run, index);
    model_observe(model, NULL, NULL);
    g_free(showing.first_tree);
}

Change history_change(uint32_t stage, const char *before, const char *after)
{
    Shape *old_tree = shape_parse(before);
    Shape *new_tree = shape_parse(after);
    g_assert(old_tree != NULL && new_tree != NULL);
    shape_mark_changes(old_tree, stage, new_tree);
    shape_mark_changes(new_tree, stage, old_tree);
    Change change = {
        shape_around_marks(old_tree), shape_around_marks(new_tree), false, {old_tree, new_tree}};
    change.is_folded = stage > 0 && change.after->nodes > MOST_UNFOLDED_NODES;
    if (change.is_folded) {
        shape_fold(change.before, stage);
        shape_fold(change.after, stage);
    }
    return change;
}

void change_clear(Change *change)
{
    shape_free(change->trees[0]);
    shape_free(change->trees[1]);
}

const char *history_step_name(ModelStep step)
{
    static const char *const NAMES[] = {
        [STEP_SPLIT] = "split", [STEP_MERGE] = "merge", [STEP_TRANSFER] = "transfer"};
    return NAMES[step];
}
