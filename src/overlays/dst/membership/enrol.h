/*
 * How a node gains representatives. One message walks along the candidates; each takes the client
 * as a predecessor or has another member of its child do so, and the last returns the row.
 */
#pragma once

#include "dst/locking/step.h"

/* Adds the candidates, or those who stand in for them, at one side of this node's row. */
void enrol_with(Step *step, uint32_t stage, const NodeId *candidates, uint32_t count, Side side);

/*
 * The same, with candidates from the row of `source`, its representative one stage up. Every node
 * has its own source, so no few nodes end up representing everyone.
 */
void enrol_from(Step *step, NodeId source, uint32_t stage, RowEnd wanted, Side side,
                bool drops_source);

void dst_on_get_row(Step *step, const Message *message);
void dst_on_enrol(Step *step, const Message *message);
void dst_on_row(Step *step, const Message *message);
/*
 * The next node did not take the client. If it was a stand-in, this node does after all. A dead
 * candidate stays in the row, where a probe will find it.
 */
void dst_on_enrol_returned(Step *step, const Message *request);
