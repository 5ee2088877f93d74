/*
 * The preconditions of the transactions' handlers. They always hold in a run without faults. After
 * one, a message may come from a transaction that was cut short, or from a node with wrong tables.
 */
#include "dst/repair/repair.h"

#include "dst/membership/membership.h"

bool fits_needs_lock(uint32_t type)
{
    switch (type) {
    case DST_GET_ROW:
    case DST_SPLIT:
    case DST_HAND_OVER:
    case DST_CONNECT_SPLIT_GROUPS:
    case DST_NEW_BROTHER:
    case DST_LEAVE:
    case DST_DEL_BRO:
    case DST_MERGE_REQUEST:
    case DST_GET_SIZE:
    case DST_MERGE:
    case DST_CLEAN_UPPER_STAGE:
    case DST_ADD_BRO_ARRAY:
    case DST_TRANSFER:
    case DST_CUT_NODE:
    case DST_UPDATE_UPPER_STAGE:
        return true;
    default:
        return false;
    }
}

static bool has_entry(const Table *table, uint64_t stage, NodeId peer)
{
    return peer != table->self && ids_contain(table_row(table, (uint32_t)stage), peer);
}

static bool fits_clean(const Table *table, const CleanBody *body)
{
    const uint32_t upper = (uint32_t)body->stage + 1;
    return body->small_position < table_get_size(table, upper) &&
           body->small_position != table_position(table, upper);
}

static bool fits_merge(const Table *table, const MergeBody *body)
{
    const uint32_t upper = (uint32_t)body->clean.stage + 1;
    const uint64_t small = body->clean.small_position;
    return MAX(small, body->host_position) < table_get_size(table, upper) &&
           small != body->host_position &&
           (table_position(table, upper) == small ||
            table_position(table, upper) == body->host_position);
}

static bool fits_cut(const Table *table, const CutBody *body)
{
    const uint32_t stage = (uint32_t)body->stage;
    const uint32_t siblings = table_get_size(table, stage + 1);
    return siblings > 0 && body->given.count > 0 &&
           body->given.count < table_get_size(table, stage) &&
           table_position(table, stage + 1) != (body->given.end == SIDE_LEFT ? 0 : siblings - 1);
}

bool fits_node(const DstNode *node, const Message *message)
{
    const Table *table = &node->table;
    if (fits_needs_lock(message_type(message)) && !dst_is_in_transaction(node)) {
        return false;
    }
    switch (message_type(message)) {
    case DST_GET_ROW: {
        const GetRowBody *body = MESSAGE_BODY(message, GetRowBody);
        return body->wanted.count <= table_get_size(table, (uint32_t)body->tour.stage) &&
               body->tour.stage < table->height;
    }
    case DST_ROW:
        return node->lock.is_held && !node->lock.is_survey && !dst_has_left(node) &&
               MESSAGE_BODY(message, RowBody)->stage < table->height;
    case DST_SPLIT:
        return table_get_size(table, (uint32_t)MESSAGE_BODY(message, SplitBody)->stage) ==
               node->settings->most;
    case DST_CONNECT_SPLIT_GROUPS:
    case DST_UPDATE_UPPER_STAGE:
        return has_entry(table, MESSAGE_BODY(message, ReplaceBody)->stage, message_sender(message));
    case DST_REPLACE_BRO:
        return MESSAGE_BODY(message, ReplaceBody)->stage < table->height;
    case DST_WELCOME:
        return dst_join_awaits_welcome(node);
    case DST_LEAVE:
        return node->is_leaving && node->lock.holder.id.leader == message_sender(message);
    case DST_DEL_BRO:
        return has_entry(table, 0, message_sender(message));
    case DST_MERGE:
        return fits_merge(table, MESSAGE_BODY(message, MergeBody));
    case DST_CLEAN_UPPER_STAGE:
        return fits_clean(table, MESSAGE_BODY(message, CleanBody));
    case DST_ADD_BRO_ARRAY:
        return transfer_has_donor(table, (uint32_t)MESSAGE_BODY(message, CutBody)->stage);
    case DST_CUT_NODE:
        return fits_cut(table, MESSAGE_BODY(message, CutBody));
    default:
        return true;
    }
}
