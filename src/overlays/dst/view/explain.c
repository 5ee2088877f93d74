/* What the messages of an operation do to the tree, for its sequence chart. */
#include "dst/view/boxes.h"
#include "dst/view/history.h"
#include "dst/view/sections.h"

static void add_remarks(Explanation *explanation, NodeId node, bool moves)
{
    const Remark remarks[] = {
        {node, "transfer",
         moves ? "runs cut_node: shift_bro moves it; del_member"
               : "runs cut_node: del_member; it stays"},
        {node, "cut_node", moves ? "shift_bro moves it; del_member" : "del_member; it stays"}};
    g_array_append_vals(explanation->remarks, remarks, G_N_ELEMENTS(remarks));
}

/* The donor is the sibling that shrinks. */
static void remark_on_transfer(Explanation *explanation, const Change *change)
{
    for (guint i = 0; i < change->before->children->len; i++) {
        const Shape *before = change->before->children->pdata[i];
        const Shape *after = change->after->children->pdata[i];
        if (after->nodes >= before->nodes) {
            continue;
        }
        IdList nodes = {0};
        shape_list_nodes(before, &nodes);
        const uint32_t first_kept = ids_position(&nodes, shape_first_node(after));
        for (uint32_t place = 0; place < nodes.count; place++) {
            add_remarks(explanation, nodes.items[place],
                        place < first_kept || place >= first_kept + after->nodes);
        }
        ids_clear(&nodes);
    }
}

static void explain_step(void *context, ModelStep step, uint32_t stage, const char *before,
                         const char *after)
{
    static const char *const STORIES[] = {
        [STEP_SPLIT] = "a full group splits in two",
        [STEP_MERGE] = "a group is left too small, and merges into a sibling that has room",
        [STEP_TRANSFER] = ("a group is left too small and no sibling has room for it, so its "
                           "neighbour, the donor, transfers children to it")};
    Explanation *explanation = context;
    g_auto(Change) change = history_change(stage, before, after);
    g_ptr_array_add(explanation->pictures, boxes_draw_change(change.before, change.after));
    g_string_append_printf(explanation->story, "At stage %u %s. ", stage, STORIES[step]);
    if (change.is_folded && strstr(explanation->story->str, HISTORY_FOLDS) == NULL) {
        g_string_append(explanation->story, HISTORY_FOLDS " ");
    }
    if (step == STEP_TRANSFER) {
        remark_on_transfer(explanation, &change);
    }
}

void dst_explain(const RunData *run, uint32_t index, Explanation *explanation)
{
    g_autoptr(Model) model = history_start(run);
    if (model == NULL) {
        return;
    }
    for (uint32_t i = 0; i < index; i++) {
        history_advance(model, run, i);
    }
    g_autofree char *notation = model_shape(model);
    g_autoptr(Shape) tree = shape_parse(notation);
    history_show(model, run, index, explain_step, explanation);
    if (tree != NULL) {
        shape_list_nodes(tree, &explanation->order);
        g_string_append(explanation->story,
                        "The lifelines are in the order of the tree before the operation.");
    }
}
