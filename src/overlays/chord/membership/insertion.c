/* A join, seen from the newcomer's successor, which gives up part of its arc. */
#include "chord/membership/membership.h"

#include "chord/eager.h"

static Welcome draft_welcome(const ChordNode *node, const Message *join, const Tables *tables,
                             MessageDraft *draft)
{
    Welcome welcome = {ticket_of(join), .tables = chord_tables_attach(tables, draft)};
    welcome.records =
        store_attach(node->store, ring_keys(&(Arc){node->id, message_sender(join)}), draft);
    return welcome;
}

/* This node keeps its copies of the keys until it sees that the newcomer has them. */
static void admit_to_stabilizing_ring(ChordNode *node, Port *port, const Message *join)
{
    const NodeId newcomer = message_sender(join);
    Tables tables = {.successors = node->tables.successors};
    if (owns_key(node, newcomer)) {
        tables.predecessors = node->tables.predecessors;
    } else {
        chord_node_doubt_ring(node);
    }
    g_auto(MessageDraft) draft = {0};
    Welcome welcome = draft_welcome(node, join, &tables, &draft);
    welcome.legacy = chord_node_attach_legacy(node, &draft);
    chord_messages_send_trimmed(
        port, (Letter){newcomer, CHORD_WELCOME, WITH_BODY(welcome), WITH_DRAFT(draft)});
    chord_predecessor_accept(node, port, newcomer, &tables.predecessors);
    /* A ping under way may have gone to the newcomer's earlier incarnation. */
    node->predecessor_spoke = true;
    chord_node_note_address(node, (Address){newcomer, request_incarnation_of(ticket_of(join))});
    if (node->tables.successors.count == 0) {
        ids_append(&node->tables.successors, newcomer);
    }
}

static void send_welcome(ChordNode *node, Port *port)
{
    Insertion *insertion = &node->eager->insertion;
    chord_messages_send_trimmed(port, (Letter){message_sender(insertion->join), CHORD_WELCOME,
                                               WITH_BODY(insertion->welcome),
                                               WITH_DRAFT(insertion->welcome_draft)});
    g_clear_pointer(&insertion->join, g_free);
    message_draft_clear(&insertion->welcome_draft);
    chord_defer_release(node, port);
    chord_leave_when_ready(node, port);
}

static void split_arc(ChordNode *node, Port *port)
{
    Insertion *insertion = &node->eager->insertion;
    const NodeId newcomer = message_sender(insertion->join);
    const Ownership ownership = {
        {predecessor_of(node), newcomer}, newcomer, store_next_version(port, node->eager->epoch)};
    chord_eager_prepare(node, &ownership, false);
    chord_eager_apply(node, &ownership);

    ids_append(&insertion->tables.predecessors, ownership.arc.after);
    chord_inverse_move(&node->tables.inverse, &insertion->tables.inverse, ownership.arc,
                       node->settings->bits);
    insertion->welcome =
        draft_welcome(node, insertion->join, &insertion->tables, &insertion->welcome_draft);
    insertion->welcome.epoch = ownership.epoch;
    chord_tables_clear(&insertion->tables);
    store_drop(node->store, ring_keys(&ownership.arc));
    chord_node_set_predecessors(node, newcomer, NULL);

    const bool travels = node->settings->join == JOIN_NEWCOMER;
    chord_eager_announce(node, port, travels ? ANNOUNCE_ALONG_LIST : ANNOUNCE_DIRECTLY,
                         send_welcome);
}

static void find_finger(ChordNode *node, Port *port, uint32_t finger);

static void take_finger(ChordNode *node, Port *port, uint32_t finger, NodeId owner)
{
    Insertion *insertion = &node->eager->insertion;
    find_finger(
        node, port,
        fingers_cover(&insertion->tables.fingers, message_sender(insertion->join), finger, owner));
}

static void finger_found(ChordNode *node, Port *port, Query *query,
                         G_GNUC_UNUSED const Message *answer)
{
    take_finger(node, port, query->finger, query->peer);
}

static void finger_not_found(ChordNode *node, Port *port, Query *query)
{
    fingers_point(&node->eager->insertion.tables.fingers, UINT64_C(1) << query->finger,
                  query->peer);
    find_finger(node, port, query->finger + 1);
}

/* The newcomer will confirm each finger when it registers there. */
static const QueryKind FIND_FINGER = {CHORD_CONFIRM, .answered = finger_found,
                                      .failed = finger_not_found, .is_hint = true};

static void find_finger(ChordNode *node, Port *port, uint32_t finger)
{
    if (finger == node->settings->bits) {
        split_arc(node, port);
        return;
    }
    const uint64_t start =
        finger_start(message_sender(node->eager->insertion.join), finger, node->settings->bits);
    Query *query = NEW_QUERY(Query, port, &FIND_FINGER, start);
    query->finger = finger;
    /* The predecessor's own finger falls just short of the start, so its lookup is short. */
    const bool is_near = arc_holds((Arc){predecessor_of(node), successor_of(node)}, start);
    chord_query_locate(node, port, query, is_near ? node->id : predecessor_of(node));
}

static void admit_to_eager_ring(ChordNode *node, Port *port, const Message *join)
{
    Insertion *insertion = &node->eager->insertion;
    if (insertion->join != NULL || node->departure.has_begun) {
        chord_defer(node, port, join);
        return;
    }
    insertion->join = message_copy(join);
    chord_messages_ack(port, join, CHORD_BUSY);
    if (node->settings->join == JOIN_NEWCOMER) {
        split_arc(node, port);
        return;
    }
    fingers_copy(&insertion->tables.fingers, &node->tables.fingers);
    find_finger(node, port, 0);
}

void chord_insertion_on_join(ChordNode *node, Port *port, const Message *message)
{
    if (chord_defer_or_redirect(node, port, message)) {
        return;
    }
    if (chord_is_eager(node->settings)) {
        admit_to_eager_ring(node, port, message);
    } else {
        admit_to_stabilizing_ring(node, port, message);
    }
}
