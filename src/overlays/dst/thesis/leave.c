/*
 * A departure, as in the thesis's chapter "Retrait de sommets d'un DST", whose algorithms and lines
 * the comments cite. docs/dst-thesis.md gives the reason for each correction.
 */
#include "dst/thesis/thesis.h"

/* The chapter's BROADCAST(me, stage, ...), as the first field of a call to oneself. */
#define OVER(group_stage, at) .wave = {.call.stage = (at), .rows = (group_stage) + 1}
/* The same call, for its receiver alone. */
#define ALONE(at) .wave.call.stage = (at)

static NodeId random_brother(const Task *task)
{
    const IdList *others = table_preds(task->table, 0);
    return others->items[port_random_below(task->port, others->count)];
}

/* Algorithm 1. */
bool thesis_leave(Task *task)
{
    BEGIN;
    port_take_effect(task->port);
    for (uint32_t stage = 0; stage < task->table->height && ROW(0)->count > 1; stage++) {
        /* Lines 5 to 14. */
        const IdList *preds = table_preds(task->table, stage);
        for (uint32_t i = 0; i < preds->count; i++) {
            if (stage == 0) {
                send_async(task, PLAIN(preds->items[i], CALL_DEL_BRO, stage));
            } else {
                send_async(task, LETTER(preds->items[i], CALL_REPLACE_BRO, ReplaceCall,
                                        .call.stage = stage,
                                        .init_idx = table_position(task->table, stage),
                                        .new_id = random_brother(task)));
            }
        }
        /* Lines 15 to 19. */
        for (uint32_t i = 0; i < ROW(stage)->count; i++) {
            send_async(task, PLAIN(ROW(stage)->items[i], CALL_DEL_PRED, stage));
        }
    }
    AWAIT;
    /* Lines 21 to 24. The last node has no brother. */
    if (ROW(0)->count <= BOUND_A && ROW(0)->count > 1) {
        SEND_SYNC(PLAIN(table_preds(task->table, 0)->items[0], CALL_MERGE_REQUEST, 0));
    }
    task->me->has_left = true;
    table_reset(task->table, 0);
    port_finish(task->port, OUTCOME_OK, NULL);
    END;
}

bool thesis_del_bro(Task *task)
{
    REQUIRE(ids_contain(ROW(0), message_sender(task->call)));
    table_del_bro(task->table, 0, message_sender(task->call));
    return true;
}

/* Algorithm 2. */
bool thesis_merge_request(Task *task)
{
    BEGIN;
    for (; ROW(task->stage)->count < BOUND_A && task->stage + 1 < task->table->height;
         task->stage++) {
        /* Line 5. */
        SEND_SYNC(PLAIN(SELF, CALL_MERGE_OR_TRANSFER, task->stage));
        REQUIRE(ROW(task->stage + 1)->count > 1);
        task->position = table_position(task->table, task->stage + 1);
        ids_assign(&task->ids, ROW(task->stage)->items, ROW(task->stage)->count);
        if (task->value < ROW(task->stage + 1)->count) {
            /* Lines 6 to 20. `position` is pos_me, and `i` pos_contact. */
            port_count(task->port, TALLY_MERGES, 1);
            task->i = (uint32_t)task->value;
            task->node = ROW(task->stage + 1)->items[task->i];
#define POSITIONS .pos_me = task->position, .pos_contact = task->i
            SEND_SYNC(
                with_list(LETTER(task->node, CALL_MERGE, MergeCall, ALONE(task->stage), POSITIONS),
                          &task->ids));
            SEND_SYNC(
                LETTER(task->node, CALL_BROADCAST_MERGE, MergeCall, ALONE(task->stage), POSITIONS));
            /* Lines 21 to 23. */
            SEND_SYNC(
                LETTER(SELF, CALL_CLEAN_UPPER_STAGE, MergeCall, ALONE(task->stage), POSITIONS));
            SEND_SYNC(LETTER(SELF, CALL_CLEAN_UPPER_STAGE, MergeCall,
                             OVER(task->stage + 1, task->stage), POSITIONS));
        } else {
            /* Lines 24 to 39. The donor, which knows its size, computes cut_pos. */
            port_count(task->port, TALLY_TRANSFERS, 1);
            task->i = task->position == 0 ? 1 : task->position - 1;
            SEND_SYNC(LETTER(ROW(task->stage + 1)->items[task->i], CALL_TRANSFER, CutCall,
                             ALONE(task->stage), .right = task->position > 0));
            /* Lines 40 to 45. `number` is stay_id. The new children come from the donor's side. */
            task->number = task->value;
            task->node = task->list.items[0];
            SEND_SYNC(
                with_list(LETTER(SELF, CALL_ADD_BRO_ARRAY, CutCall, OVER(task->stage, task->stage),
                                 .right = task->position == 0),
                          &task->list));
            SEND_SYNC(with_list(LETTER(task->node, CALL_BR_ADD_BRO_ARRAY, CutCall,
                                       ALONE(task->stage), .right = task->position > 0),
                                &task->ids));
            /* Lines 46 to 50. */
#define DONOR .pos2repl = task->i, .new_id = task->number
            SEND_SYNC(LETTER(SELF, CALL_UPDATE_UPPER_STAGE, UpdateCall, ALONE(task->stage), DONOR));
            SEND_SYNC(LETTER(SELF, CALL_UPDATE_UPPER_STAGE, UpdateCall,
                             OVER(task->stage + 1, task->stage), DONOR));
        }
    }
    /* Lines 54 to 62. A node that is left alone has no brother to ask. */
    if (ROW(0)->count > 1) {
        task->stage = task->table->height - 1;
        SEND_SYNC(PLAIN(table_preds(task->table, 0)->items[0], CALL_GET_SIZE, task->stage));
        if (task->value == 1) {
            SEND_SYNC(LETTER(SELF, CALL_DEL_ROOT, WaveCall, .call.stage = task->stage,
                             .rows = task->stage + 1));
        }
    }
    END;
}

/* Algorithm 3. Replies with the position of a sibling that has room, or else one past the last. */
bool thesis_merge_or_transfer(Task *task)
{
    const IdList *siblings = ROW(task->stage + 1);
    BEGIN;
    for (task->i = 0; task->i < siblings->count; task->i++) {
        if (siblings->items[task->i] != SELF) {
            SEND_SYNC(PLAIN(siblings->items[task->i], CALL_GET_SIZE, task->stage));
            if (task->value + ROW(task->stage)->count <= BOUND_B) {
                break;
            }
        }
    }
    task->value = task->i;
    END;
}

bool thesis_get_size(Task *task)
{
    task->value = ROW(task->stage)->count;
    return true;
}

/*
 * Algorithm 4, lines 50 to 62, and algorithm 11: adds `ids` to the row, on the right if `position`
 * is not 0. Correction: above stage 0 the node takes its own representatives, as a newcomer does.
 */
static bool add_brothers(Task *task)
{
    BEGIN;
    for (task->i = 0; task->i < task->ids.count; task->i++) {
        if (task->stage > 0) {
            SEND_SYNC(PLAIN(task->ids.items[task->i], CALL_GET_REP, task->stage));
            task->ids.items[task->i] = task->value;
        }
        REQUIRE(!ids_contain(ROW(task->stage), task->ids.items[task->i]));
    }
    table_add_bro_array(task->table, task->stage, task->ids.items, task->ids.count,
                        task->position != 0 ? SIDE_RIGHT : SIDE_LEFT);
    for (uint32_t i = 0; i < task->ids.count; i++) {
        send_async(task, PLAIN(task->ids.items[i], CALL_ADD_PRED, task->stage));
    }
    AWAIT;
    END;
}

/* Algorithm 4. The first call brings the small group's row, and the wave the contact's whole new
 * one. */
bool thesis_merge(Task *task)
{
    if (task->line == 0) {
        const MergeCall merge = ARGUMENTS(MergeCall);
        const IdList nodes_array = message_ids(task->call);
        /* Lines 2 to 30. Correction: each node gets one copy, and the positions give the side. */
        const bool is_small = ids_position(ROW(task->stage + 1), SELF) == merge.pos_me;
        task->position = (merge.pos_me > merge.pos_contact) != is_small;
        /* Lines 31 to 49. Only the small group's own call to the contact lacks the receiver's part.
         */
        const bool is_first_call = nodes_array.count < BOUND_A;
        const uint32_t own = is_first_call ? 0 : ROW(task->stage)->count;
        REQUIRE(nodes_array.count > own);
        ids_assign(&task->ids, nodes_array.items + (task->position != 0 ? own : 0),
                   nodes_array.count - own);
    }
    return add_brothers(task);
}

/* Algorithm 2, line 20. */
bool thesis_broadcast_merge(Task *task)
{
    const MergeCall merge = ARGUMENTS(MergeCall);
    BEGIN;
    SEND_SYNC(with_list(LETTER(SELF, CALL_MERGE, MergeCall, OVER(task->stage, task->stage),
                               .pos_me = merge.pos_me, .pos_contact = merge.pos_contact),
                        ROW(task->stage)));
    END;
}

/* Algorithm 5. */
bool thesis_clean_upper_stage(Task *task)
{
    const MergeCall merge = ARGUMENTS(MergeCall);
    const uint32_t upper = task->stage + 1;
    BEGIN;
    REQUIRE(MAX(merge.pos_me, merge.pos_contact) < ROW(upper)->count);
    NodeId recp_id = ROW(upper)->items[merge.pos_me];
    /* Lines 3 to 7. */
    if (recp_id == SELF) {
        recp_id = ROW(upper)->items[merge.pos_contact];
        table_set_bro(task->table, upper, (uint32_t)merge.pos_contact, SELF);
    }
    /* Lines 9 and 10. */
    table_del_member(task->table, upper, (uint32_t)merge.pos_me, 1);
    SEND_SYNC(PLAIN(recp_id, CALL_DEL_PRED, upper));
    END;
}

/* Algorithm 6. Correction: each node takes its own representative among stay_id's brothers. */
bool thesis_update_upper_stage(Task *task)
{
    const UpdateCall update = ARGUMENTS(UpdateCall);
    const uint32_t upper = task->stage + 1;
    BEGIN;
    if (ids_position(ROW(upper), SELF) != update.pos2repl) {
        SEND_SYNC(PLAIN(update.new_id, CALL_GET_REP, upper));
        SEND_SYNC(LETTER(SELF, CALL_REPLACE_BRO, ReplaceCall, .call.stage = upper,
                         .init_idx = update.pos2repl, .new_id = task->value));
    }
    END;
}

/* Algorithm 7. Replies with stay_id, and the children that move. */
bool thesis_transfer(Task *task)
{
    const bool right = ARGUMENTS(CutCall).right;
    const IdList *row = ROW(task->stage);
    BEGIN;
    REQUIRE(row->count > BOUND_A);
    /* Correction: on the left, size - a - 1 and not b - a - 1. */
    const uint32_t cut_pos = right ? BOUND_A : row->count - BOUND_A - 1;
    /* Lines 2 to 13. */
    task->node = row->items[right ? cut_pos - 1 : cut_pos + 1];
    ids_assign(&task->ids, row->items + (right ? cut_pos : 0), row->count - BOUND_A);
    /* Lines 14 and 15. */
    SEND_SYNC(LETTER(SELF, CALL_CUT_NODE, CutCall, OVER(task->stage, task->stage), .right = right,
                     .cut_pos = cut_pos));
    task->value = task->node;
    ids_assign(&task->list, task->ids.items, task->ids.count);
    END;
}

/* Algorithm 8. */
bool thesis_cut_node(Task *task)
{
    const CutCall cut = ARGUMENTS(CutCall);
    const IdList *row = ROW(task->stage);
    /* The right part starts here. */
    const uint64_t border = cut.right ? cut.cut_pos : cut.cut_pos + 1;
    const bool is_right = ids_position(row, SELF) >= border;
    BEGIN;
    REQUIRE(border < row->count);
    /* Lines 2 to 14. */
    if (is_right == cut.right) {
        SEND_SYNC(LETTER(SELF, CALL_SHIFT_BRO, ShiftCall, .call.stage = task->stage + 1,
                         .new_node = row->items[cut.right ? 0 : border], .right = cut.right));
    }
    /* Lines 15 to 32: the node drops the part that it is not in. */
    SEND_SYNC(LETTER(SELF, CALL_DEL_MEMBER, RangeCall, .call.stage = task->stage,
                     .start = is_right ? 0 : border, .end = (is_right ? border : row->count) - 1));
    END;
}

/* Algorithm 9. Correction: the row's size bounds the shift, and not b. */
bool thesis_shift_bro(Task *task)
{
    const ShiftCall shift = ARGUMENTS(ShiftCall);
    NodeId lost_id = 0;
    BEGIN;
    /* Lines 6 to 22. */
    REQUIRE(table_shift_bro(task->table, task->stage, shift.new_node,
                            shift.right ? SIDE_RIGHT : SIDE_LEFT, &lost_id));
    /* Lines 23 and 24. */
    send_async(task, PLAIN(shift.new_node, CALL_ADD_PRED, task->stage));
    send_async(task, PLAIN(lost_id, CALL_DEL_PRED, task->stage));
    AWAIT;
    END;
}

/* Algorithm 10. */
bool thesis_del_member(Task *task)
{
    const RangeCall range = ARGUMENTS(RangeCall);
    BEGIN;
    REQUIRE(range.end < ROW(task->stage)->count);
    for (uint32_t i = (uint32_t)range.end + 1; i-- > range.start;) {
        if (ROW(task->stage)->items[i] != SELF) {
            send_async(task, PLAIN(ROW(task->stage)->items[i], CALL_DEL_PRED, task->stage));
            table_del_member(task->table, task->stage, i, 1);
        }
    }
    AWAIT;
    END;
}

bool thesis_br_add_bro_array(Task *task)
{
    const IdList bro = message_ids(task->call);
    BEGIN;
    SEND_SYNC(with_list(LETTER(SELF, CALL_ADD_BRO_ARRAY, CutCall, OVER(task->stage, task->stage),
                               .right = ARGUMENTS(CutCall).right),
                        &bro));
    END;
}

/* Algorithm 11. */
bool thesis_add_bro_array(Task *task)
{
    if (task->line == 0) {
        task->position = ARGUMENTS(CutCall).right != 0;
        ids_assign(&task->ids, message_list(task->call), message_count(task->call));
    }
    return add_brothers(task);
}

/* Algorithm 12. */
bool thesis_replace_bro(Task *task)
{
    const ReplaceCall replace = ARGUMENTS(ReplaceCall);
    BEGIN;
    REQUIRE(replace.init_idx < ROW(task->stage)->count);
    const NodeId bro_id = ROW(task->stage)->items[replace.init_idx];
    /* Correction: never the node itself. */
    if (!ids_contain(ROW(task->stage), replace.new_id) &&
        table_replace_bro(task->table, task->stage, bro_id, replace.new_id)) {
        send_async(task, PLAIN(replace.new_id, CALL_ADD_PRED, task->stage));
        send_async(task, PLAIN(bro_id, CALL_DEL_PRED, task->stage));
    }
    AWAIT;
    END;
}

bool thesis_del_root(Task *task)
{
    REQUIRE(task->stage > 0 && task->stage + 1 == task->table->height &&
            ROW(task->stage)->count == 1);
    table_del_root(task->table);
    return true;
}
