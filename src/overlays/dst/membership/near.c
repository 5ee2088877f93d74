/*
 * --groups near keeps the tree's nodes sorted by site, as a B+-tree keeps its keys. A newcomer goes
 * beside a member of its own site, or else where its site belongs. That member leads the join.
 */
#include "dst/membership/membership.h"

#include "dst/reps.h"

/* Other nodes of a table, in the tree's order from left to right, and the stage of each. */
typedef struct {
    IdList nodes;
    IdList stages;
    uint32_t left_count; /* So many stand before the table's own node. */
} OrderedEntries;

static void add_entries(OrderedEntries *ordered, const Table *table, uint32_t stage, Side side)
{
    const IdList *row = table_row(table, stage);
    const uint32_t own = table_position(table, stage);
    for (uint32_t i = side == SIDE_LEFT ? 0 : own + 1; i < (side == SIDE_LEFT ? own : row->count);
         i++) {
        ids_append(&ordered->nodes, row->items[i]);
        ids_append(&ordered->stages, stage);
    }
}

static OrderedEntries look_around(const Table *table, uint32_t rows)
{
    OrderedEntries ordered = {0};
    for (uint32_t stage = rows; stage-- > 0;) {
        add_entries(&ordered, table, stage, SIDE_LEFT);
    }
    ordered.left_count = ordered.nodes.count;
    for (uint32_t stage = 0; stage < rows; stage++) {
        add_entries(&ordered, table, stage, SIDE_RIGHT);
    }
    return ordered;
}

/* The rightmost of some nodes whose site comes before the one sought. */
static bool find_last_before(const Step *step, const NodeId *nodes, uint32_t count, uint32_t site,
                             NodeId *last)
{
    while (count > 0 && port_site(step->port, nodes[count - 1]) >= site) {
        count--;
    }
    *last = count > 0 ? nodes[count - 1] : 0;
    return count > 0;
}

/* The site comes after this node's. It may also begin inside the very next child. */
static bool seek_rightward(const Step *step, const OrderedEntries *ordered, uint32_t site,
                           SeekBody *onward)
{
    const uint32_t next = ordered->left_count;
    if (next == ordered->nodes.count) {
        return false;
    }
    if (find_last_before(step, ordered->nodes.items + next, ordered->nodes.count - next, site,
                         &onward->request.anchor)) {
        return true;
    }
    onward->request.anchor = ordered->nodes.items[next];
    onward->rows = ordered->stages.items[next];
    return onward->rows > 0;
}

static bool seek_leftward(const Step *step, const OrderedEntries *ordered, uint32_t site,
                          SeekBody *onward)
{
    if (ordered->left_count == 0) {
        return false;
    }
    if (!find_last_before(step, ordered->nodes.items, ordered->left_count, site,
                          &onward->request.anchor)) {
        onward->request.anchor = ordered->nodes.items[0];
        onward->rows = ordered->stages.items[0];
    }
    return true;
}

bool near_seek(const Step *step, const Message *request, SeekBody *onward)
{
    const Table *table = step->table;
    const SeekBody got = MESSAGE_READ(request, SeekBody);
    const uint32_t site = port_site(step->port, got.request.subject);
    const uint32_t own_site = port_site(step->port, table->self);
    if (site == own_site) {
        return false;
    }
    /* Stage 0 is always in sight, since others may have come in there while the request waited. */
    const bool is_bounded = MESSAGE_HAS(request, SeekBody, rows) && site < own_site;
    OrderedEntries ordered = look_around(
        table, is_bounded ? (uint32_t)CLAMP(got.rows, 1, table->height) : table->height);
    *onward = (SeekBody){got.request, table->height};
    const bool goes_on =
        reps_choose_from_site(step, got.request.subject, ordered.nodes.items, ordered.nodes.count,
                              &onward->request.anchor) ||
        (site > own_site ? seek_rightward : seek_leftward)(step, &ordered, site, onward);
    ids_clear(&ordered.nodes);
    ids_clear(&ordered.stages);
    return goes_on;
}

Side near_side(const Port *port, NodeId leader, NodeId newcomer)
{
    return port_site(port, newcomer) < port_site(port, leader) ? SIDE_LEFT : SIDE_RIGHT;
}
