/* The tree as it changes during a replay. */
#include "base/files.h"
#include "dst/view/boxes.h"
#include "dst/view/history.h"
#include "dst/view/sections.h"

#include <math.h>

/* For a picture that is about as wide as a screen's shape asks. */
#define ROOM_PER_ROOT_OF_NODES 85.0
#define LEAST_ROOM 420.0

static void add_scene(Storyboard *board, const char *notation, double from_seconds)
{
    g_autofree char *shown = shape_restrict(notation, &board->cast);
    g_autoptr(Shape) tree = shape_parse(shown);
    Scene *scene = storyboard_add_scene(board, from_seconds);
    if (tree != NULL) {
        const double digits = log10((double)board->cast.items[board->cast.count - 1] + 1);
        boxes_stage(tree,
                    fmax(LEAST_ROOM,
                         ROOM_PER_ROOT_OF_NODES * sqrt(board->cast.count * fmax(1, digits / 5))),
                    scene);
    }
}

static void add_model_scene(Storyboard *board, const Model *model, double from_seconds)
{
    g_autofree char *notation = model_shape(model);
    add_scene(board, notation, from_seconds);
}

static bool changes_members(const OperationRecord *operation)
{
    return !operation->has_failed &&
           (operation->kind == KIND_BOOTSTRAP || operation->kind == KIND_JOIN ||
            operation->kind == KIND_LEAVE || operation->kind == KIND_CRASH);
}

static void add_history(const RunData *run, Model *model, Storyboard *board)
{
    double now = 0; /* Operations take effect in the order of their rows, but may end in another. */
    for (guint i = 0; i < run->operations->len; i++) {
        const OperationRecord *operation = &g_array_index(run->operations, OperationRecord, i);
        if (!changes_members(operation)) {
            continue;
        }
        now = fmax(now, operation->end);
        if (now > board->until_seconds) {
            break;
        }
        if (now > board->from_seconds && board->scenes->len == 0) {
            add_model_scene(board, model, board->from_seconds);
        }
        history_advance(model, run, i);
        if (now > board->from_seconds && storyboard_casts(board, operation->node)) {
            add_model_scene(board, model, now);
        }
    }
    if (board->scenes->len == 0) {
        add_model_scene(board, model, board->from_seconds);
    }
}

void dst_stage(const RunData *run, Storyboard *board)
{
    g_autoptr(Model) model = history_start(run);
    g_autofree char *last = files_read(run->folder, "shape.txt", NULL);
    if (model != NULL) {
        add_history(run, model, board);
        board->caption =
            "Each box is a group. The tree changes as each join, departure or crash ends.";
    } else if (last != NULL) {
        add_scene(board, last, board->from_seconds);
        board->caption = "Each box is a group of the tree as it stood at the end of the run: its "
                         "earlier shapes are not known.";
    }
}
