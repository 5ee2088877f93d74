/* What the messages of an operation do to the tree, for its sequence chart. */
#include "dst/view/boxes.h"
#include "dst/view/history.h"
#include "dst/view/sections.h"

const Term DST_TERMS[] = {
    {"join_request",
     "Goes through the contact to its leader, the first node of its stage-0 group."},
    {"leave_request",
     "Asks the leaver's leader, the first node of its stage-0 group, to run the departure."},
    {"lock", "Reserves each node of the group that will change. It goes round a stage-0 group."},
    {"lock_pred",
     "Reserves a predecessor: a node that has one of the group as its representative."},
    {"lock_granted", "All the nodes that the lock reached from here are reserved."},
    {"lock_refused", "Another operation holds one of them."},
    {"await", "Asks to be woken once the lock is free."},
    {"wake", "The lock is free: try again."},
    {"ack", "The task is done, with all that it led to."},
    {"release", "Frees the lock."},
    {"get_row", "Asks for a row of a table: the candidates to be the client's representatives."},
    {"enrol",
     "Visits each new representative, which notes the client as a predecessor or names another."},
    {"row", "Brings the client its new representatives."},
    {"add_pred", "Visits representatives, which note their new predecessors."},
    {"del_pred", "Visits former representatives, which forget a predecessor."},
    {"split", "Wave through a full group: each node keeps its own half of the row, after add_stage "
              "if the group is the root."},
    {"hand_over", "Tells the other half which predecessors it loses and gains."},
    {"connect_split_groups", "Gives a predecessor its representative in the other half."},
    {"welcome", "Gives the newcomer the leader's table."},
    {"new_brother", "Each member of the stage-0 group appends the newcomer, and is released."},
    {"leave", "The locks are held: the leaver may go."},
    {"del_bro", "The leaver's stage-0 brothers drop it, and inherit its predecessors."},
    {"replace_bro", "A predecessor of the leaver gets another representative."},
    {"merge_request",
     "A brother of the leaver runs merge_or_transfer: is the group now too small?"},
    {"get_size", "Asks a sibling group how many children it has."},
    {"size", "The answer. A sibling with room takes the small group in; if none has any, a "
             "neighbour donates."},
    {"merge",
     "Wave through the small group and its host: each node adds the other's children to its row."},
    {"clean_upper_stage",
     "Wave through their siblings, which drop the small group; del_root if one child is left."},
    {"add_bro_array",
     "Wave through the small group: each node adds the children that the donor gives."},
    {"transfer", "Asks the donor, through its representative, to give those children up."},
    {"cut_node", "Wave through the donor. Each node runs del_member, to drop the other side of the "
                 "cut from its row. "
                 "A node that moves also runs shift_bro: one stage up, it takes the small group's "
                 "place and names a node that stays for the donor's."},
    {"update_upper_stage", "A node that moved gives its predecessor a node that stayed."},
    {"receipt", "Says that a message has arrived. Without one, it is sent again."},
    {"probe", "Asks a neighbour where it stands in the tree."},
    {"path", "The answer: its position, and the size of its group, at each stage."},
    {"locate", "Goes from a random member to the sender's place, to find a second tree."},
    {"located", "Another node stands in that place, so there are two trees."},
    {"find_rep", "Asks for another representative, in place of a dead one."},
    {"rep", "The answer: a member of that child, which now lists the asker; or none."},
    {"survey", "Asks a member of the broken group for its table, and holds it."},
    {"survey_answer", "Its path, its representatives and its predecessors, who are asked in turn."},
    {"survey_check", "A held node asks whether the surveyor is still at work."},
    {"survey_status", "Yes or no."},
    {"install", "Gives a node its rows in the rebuilt group, and frees it."},
    {0},
};

static void add_remarks(Explanation *explanation, NodeId node, bool moves)
{
    const Remark remarks[] = {
        {node, "transfer",
         moves ? "runs cut_node: del_member, then shift_bro moves it"
               : "runs cut_node: del_member; it stays"},
        {node, "cut_node", moves ? "del_member, then shift_bro moves it" : "del_member; it stays"}};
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
        [STEP_TRANSFER] = "a group is left too small and no sibling has room for it, so its "
                          "neighbour, the donor, transfers children to it"};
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
    model_observe(model, explain_step, explanation);
    history_advance(model, run, index);
    if (tree != NULL) {
        shape_list_nodes(tree, &explanation->order);
        g_string_append(explanation->story,
                        "The lifelines are in the order of the tree before the operation.");
    }
}
