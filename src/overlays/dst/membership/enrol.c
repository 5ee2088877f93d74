/*
 * How a node gains representatives. One message walks along the candidates; each takes the client
 * as a predecessor or has another member of its child do so, and the last returns the row.
 */
#include "dst/membership/membership.h"

#include "dst/reps.h"

static void walk_on(Step *step, EnrolBody body, const NodeId *row, uint32_t count)
{
    const NodeId client = body.tour.client;
    body.position += body.position < count && row[body.position] == client;
    /* At stage 0 each entry is a node for itself, and infers its predecessors. */
    if (body.position < count && body.tour.stage > 0) {
        step_task(step, &(Letter){row[body.position], DST_ENROL, WITH_BODY(body), .list = row,
                                  .count = count});
        return;
    }
    const RowBody result = {.stage = body.tour.stage, .side = body.side};
    step_task(step, &(Letter){client, DST_ROW, WITH_BODY(result), .list = row, .count = count});
}

void enrol_with(Step *step, uint32_t stage, const NodeId *candidates, uint32_t count, Side side)
{
    const EnrolBody body = {{.stage = stage, .client = step->table->self}, .side = side};
    walk_on(step, body, candidates, count);
}

void enrol_from(Step *step, NodeId source, uint32_t stage, RowEnd wanted, Side side,
                bool drops_source)
{
    const GetRowBody body = {
        {.stage = stage, .client = step->table->self}, wanted, side, drops_source};
    step_task(step, &(Letter){source, DST_GET_ROW, WITH_BODY(body)});
}

void dst_on_get_row(Step *step, const Message *message)
{
    const GetRowBody *body = MESSAGE_BODY(message, GetRowBody);
    const uint32_t stage = (uint32_t)body->tour.stage;
    /* The stage above is no more if the merge has already removed the root here. */
    if (body->drops_source && stage + 1 < step->table->height) {
        table_del_pred(step->table, stage + 1, body->tour.client);
    }
    /* That end of the row is the same whether or not this node has grown the other end yet. */
    const IdList *row = table_row(step->table, stage);
    const uint32_t count = (uint32_t)body->wanted.count;
    const uint32_t first = body->wanted.end == SIDE_LEFT ? 0 : row->count - count;
    walk_on(step, (EnrolBody){body->tour, .side = body->side}, row->items + first, count);
}

static void appoint(Step *step, const Message *message, NodeId rep)
{
    EnrolBody body = *MESSAGE_BODY(message, EnrolBody);
    IdList row = IDS_ON_STACK;
    ids_assign(&row, message_list(message), message_count(message));
    row.items[body.position] = rep;
    body.is_stand_in = rep != step->table->self;
    if (!body.is_stand_in) {
        table_add_pred(step->table, (uint32_t)body.tour.stage, body.tour.client);
        body.position++;
    }
    walk_on(step, body, row.items, row.count);
    ids_clear(&row);
}

void dst_on_enrol(Step *step, const Message *message)
{
    const EnrolBody *body = MESSAGE_BODY(message, EnrolBody);
    /* Without faults, only a stand-in can have left: the node that named any other is locked. */
    if (!dst_is_in_tree(step->node)) {
        step_decline(step, message);
    } else if (body->is_stand_in) {
        appoint(step, message, step->table->self);
    } else {
        appoint(step, message, reps_delegate(step, body->tour.client, (uint32_t)body->tour.stage));
    }
}

void dst_on_enrol_returned(Step *step, const Message *request)
{
    EnrolBody body = *MESSAGE_BODY(request, EnrolBody);
    step_take_back(step, request);
    if (body.is_stand_in) {
        appoint(step, request, step->table->self);
    } else {
        body.position++;
        walk_on(step, body, message_list(request), message_count(request));
    }
}

void dst_on_row(Step *step, const Message *message)
{
    const RowBody *body = MESSAGE_BODY(message, RowBody);
    table_add_bro_array(step->table, (uint32_t)body->stage, message_list(message),
                        message_count(message), (Side)body->side);
}
