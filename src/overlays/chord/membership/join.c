/* A join, seen from the newcomer. insertion.h is its successor's side. */
#include "chord/membership/membership.h"

#include "chord/eager.h"
#include "chord/storage/storage.h"

enum {
    /* Waiting helps only where maintenance repairs what was in the way. */
    ATTEMPTS_WITH_MAINTENANCE = 16,
    ATTEMPTS_WITHOUT = 4,
};

void chord_join_become_member(ChordNode *node, Port *port)
{
    assert(node->state == RING_OUTSIDE);
    node->state = RING_MEMBER;
    /* Those that count on its earlier incarnation will never find it dead, wherever they are now.
     */
    if (port_incarnation(port) > 0 && node->settings->period_seconds > 0) {
        chord_node_doubt_ring(node);
    }
    const IdList *predecessors = &node->tables.predecessors;
    for (uint32_t i = 0; chord_guards_copies(node->settings) && i < predecessors->count; i++) {
        chord_standbys_note(&node->standbys, node->settings, node->id, predecessors->items[i], 0);
    }
    chord_defer_release(node, port);
    chord_stabilize_schedule(node, port);
}

/* Stoica et al., section IV-E.1, Figure 6: `create`. */
void chord_join_found_ring(ChordNode *node, Port *port)
{
    chord_node_stand_alone(node);
    if (chord_is_eager(node->settings)) {
        /* Updates from an earlier ring may still be on their way. */
        node->eager->epoch = store_next_version(port, 0);
        chord_eager_apply(node, &(Ownership){WHOLE_RING, node->id, node->eager->epoch});
    }
    chord_join_become_member(node, port);
    port_finish(port, OUTCOME_OK, NULL);
}

static void give_up(G_GNUC_UNUSED ChordNode *node, Port *port, G_GNUC_UNUSED Query *query)
{
    port_finish(port, OUTCOME_FAILED, NULL);
    port_fall_silent(port);
}

static void try_again(ChordNode *node, Port *port, Query *query)
{
    const double period = node->settings->period_seconds;
    node->join_attempts += !query->found_ring_empty;
    if (node->join_attempts >= (period > 0 ? ATTEMPTS_WITH_MAINTENANCE : ATTEMPTS_WITHOUT)) {
        give_up(node, port, query);
    } else {
        port_set_timer(port, node->join_attempts > 1 ? period : 0, TIMER_JOIN_AGAIN, 0);
    }
}

static void end_join(G_GNUC_UNUSED ChordNode *node, Port *port)
{
    port_finish(port, OUTCOME_OK, NULL);
}

static void take_welcome(ChordNode *node, const Message *welcome)
{
    g_auto(Tables) given = {0};
    READ_TABLES(&given, welcome, Welcome);
    store_merge_attached(node->store, ALL_KEYS, welcome, MESSAGE_PART(welcome, Welcome, records));
    if (chord_is_eager(node->settings)) {
        node->eager->epoch = MESSAGE_READ(welcome, Welcome).epoch;
    }
    chord_node_adopt_predecessors(node, &given.predecessors);
    if (chord_guards_copies(node->settings)) {
        /* In a small ring the successor is also one of the next predecessors. */
        chord_standbys_note(&node->standbys, node->settings, node->id, message_sender(welcome), 0);
    }
    TAKE_LEGACY(node, welcome, Welcome);
    chord_inverse_move(&given.inverse, &node->tables.inverse, WHOLE_RING, node->settings->bits);
    if (given.fingers.nodes.count > 0) {
        fingers_copy(&node->tables.fingers, &given.fingers);
    }
    if (node->settings->join != JOIN_NEWCOMER) {
        chord_node_set_successors(node, message_sender(welcome), &given.successors);
    }
}

static void welcomed(ChordNode *node, Port *port, G_GNUC_UNUSED Query *query,
                     const Message *welcome)
{
    take_welcome(node, welcome);
    port_take_effect(port);
    chord_join_become_member(node, port);
    if (node->settings->join == JOIN_SUCCESSOR) {
        chord_eager_register(node, port, end_join, try_again);
        return;
    }
    if (chord_guards_copies(node->settings)) {
        chord_introduction_start(node, port);
        return;
    }
    if (node->settings->join == JOIN_STABILIZE) {
        chord_stabilize_settle(node, port, false);
    }
    port_finish(port, OUTCOME_OK, NULL);
}

static void compose_join(ChordNode *node, Query *query, G_GNUC_UNUSED Question *question,
                         G_GNUC_UNUSED MessageDraft *draft)
{
    node->join_ticket = query->request.ticket;
}

bool chord_join_is_unexpected(const ChordNode *node, const Port *port)
{
    if (node->state != RING_OUTSIDE || node->election != NULL) {
        return false;
    }
    const Query *join = (const Query *)request_find(port, node->join_ticket);
    if (chord_is_eager(node->settings)) {
        return port_incarnation(port) > 0 && join == NULL;
    }
    return join == NULL || join->is_waiting;
}

static const QueryKind ENTER = {CHORD_JOIN, .compose = compose_join, .answered = welcomed,
                                .failed = try_again};

/* A silent successor may have done half of the insertion, which cannot be done twice. */
static const QueryKind ENTER_EAGERLY = {CHORD_JOIN, .compose = compose_join, .answered = welcomed,
                                        .failed = try_again, .unanswered = give_up};

static void ask_for_insertion(ChordNode *node, Port *port)
{
    Query *query = NEW_QUERY(Query, port, &ENTER_EAGERLY, node->id);
    query->has_origin = true;
    query->origin = node->eager->future_predecessor;
    chord_query_visit(node, port, query, successor_of(node));
}

static void found_successor(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    const LookupAnswer *found = MESSAGE_BODY(answer, LookupAnswer);
    if (found->owner == node->id) { /* The ring still counts on an incarnation that crashed. */
        try_again(node, port, query);
        return;
    }
    fingers_point(&node->tables.fingers, 1, found->owner);
    node->eager->finger_epochs[0] = 0;
    node->eager->future_predecessor = found->predecessor;
    chord_eager_register(node, port, ask_for_insertion, try_again);
}

static const QueryKind FIND_SUCCESSOR = {CHORD_CONFIRM, .answered = found_successor,
                                         .failed = try_again};

/* Stoica et al., section IV-E.1, Figure 6: `join`. */
void chord_join_start(ChordNode *node, Port *port, NodeId contact)
{
    static const QueryKind *const FIRST_STEPS[] = {[JOIN_STABILIZE] = &ENTER,
                                                   [JOIN_NEWCOMER] = &FIND_SUCCESSOR,
                                                   [JOIN_SUCCESSOR] = &ENTER_EAGERLY};
    const JoinMode mode = node->settings->join;
    Query *query = NEW_QUERY(Query, port, FIRST_STEPS[mode], node->id);
    query->both_ways = mode == JOIN_SUCCESSOR;
    chord_query_locate(node, port, query, contact);
}

void chord_join_on_timer(ChordNode *node, Port *port)
{
    NodeId contact = 0;
    if (port_find_contact(port, node->join_attempts > 1, &contact)) {
        chord_join_start(node, port, contact);
    } else {
        chord_join_found_ring(node, port);
    }
}
