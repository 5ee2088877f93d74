/* Voluntary departures. A node first ends its own lookups, stores and insertion. */
#include "chord/membership/membership.h"

#include "chord/eager.h"
#include "chord/storage/storage.h"

static uint64_t epoch_of(const ChordNode *node)
{
    return node->eager != NULL ? node->eager->epoch : 0;
}

static void end_departure(G_GNUC_UNUSED ChordNode *node, Port *port)
{
    port_finish(port, OUTCOME_OK, NULL);
}

static void unregister_fingers(ChordNode *node, Port *port)
{
    chord_eager_unregister(node, port, end_departure);
}

static void vanish(ChordNode *node, Port *port)
{
    node->state = RING_GONE;
    store_clear(node->store);
    chord_defer_release(node, port);
}

static void say_farewell(const ChordNode *node, Port *port)
{
    const NodeId heir = node->departure.heir;
    IdList beyond = node->tables.successors;
    while (beyond.count > 0 && arc_holds((Arc){node->id, heir}, beyond.items[0])) {
        beyond = (IdList){beyond.items + 1, beyond.count - 1, 0};
    }
    if (node->settings->maintenance == ROUND_PAPER && beyond.count > 0) {
        beyond = (IdList){beyond.items + beyond.count - 1, 1, 0};
    }
    if (predecessor_of(node) != node->id) {
        const Farewell farewell = {heir};
        port_send(port, &(Letter){predecessor_of(node), CHORD_FAREWELL, WITH_BODY(farewell),
                                  WITH_LIST(beyond)});
    }
}

static void leave_as_last(ChordNode *node, Port *port)
{
    vanish(node, port);
    port_finish(port, OUTCOME_OK, NULL);
    if (!chord_is_eager(node->settings)) {
        port_fall_silent(port);
    }
}

/* Each sending freezes the node: what it hands over must not change until the answer. */
static void compose_handover(ChordNode *node, G_GNUC_UNUSED Query *query, Question *question,
                             MessageDraft *draft)
{
    const Tables given = {node->tables.predecessors, .inverse = node->tables.inverse};
    node->state = RING_FROZEN;
    question->handover.epoch = epoch_of(node);
    question->handover.tables = chord_tables_attach(&given, draft);
    question->handover.records = store_attach(node->store, ALL_KEYS, draft);
    question->handover.legacy = chord_node_attach_legacy(node, draft);
    question->handover.predecessor_incarnation =
        chord_node_address_of(node, predecessor_of(node)).incarnation;
}

/* If all members leave, each waits for the next. The one that waits across zero gives way. */
static void handover_delayed(ChordNode *node, Port *port, Query *query)
{
    if (query->peer < node->id && node->state == RING_FROZEN) {
        node->state = RING_MEMBER;
        chord_defer_release(node, port);
    }
}

static void handed_over(ChordNode *node, Port *port, G_GNUC_UNUSED Query *query,
                        const Message *answer)
{
    if (message_sender(answer) == node->id) {
        leave_as_last(node, port);
        return;
    }
    node->departure.has_heir = true;
    node->departure.heir = message_sender(answer);
    vanish(node, port);
    if (chord_is_eager(node->settings)) {
        const Ownership ownership = {{predecessor_of(node), node->id},
                                     message_sender(answer),
                                     MESSAGE_BODY(answer, HandoverAnswer)->epoch};
        chord_eager_prepare(node, &ownership, true);
        chord_eager_announce(node, port, ANNOUNCE_DIRECTLY, unregister_fingers);
        return;
    }
    say_farewell(node, port);
    port_finish(port, OUTCOME_OK, NULL);
    port_fall_silent(port);
}

/* With every peer dead the node leaves all the same, and its keys with it. */
static void try_next_heir(ChordNode *node, Port *port, Query *query)
{
    NodeId peer = node->id;
    const bool may_retry = !chord_is_eager(node->settings) || query->dead.count == 0;
    if (is_alone(node)) {
        chord_query_visit(node, port, query, node->id);
    } else if (may_retry && node->departure.attempts++ <= query->dead.count + query->returns &&
               chord_node_next_alive(node, &query->dead, &peer)) {
        chord_query_visit(node, port, query, peer);
    } else {
        vanish(node, port);
        port_take_effect(port);
        port_finish(port, OUTCOME_FAILED, NULL);
        port_fall_silent(port);
    }
}

static const QueryKind HANDOVER = {CHORD_HANDOVER, .compose = compose_handover,
                                   .answered = handed_over, .failed = try_next_heir,
                                   .delayed = handover_delayed};

static void hand_over(ChordNode *node, Port *port)
{
    Query *query = NEW_QUERY(Query, port, &HANDOVER, start_of_finger(node, 0));
    NodeId peer = node->id;
    chord_query_visit(node, port, query,
                      chord_node_next_alive(node, &query->dead, &peer) ? peer : node->id);
}

static void compose_copy(ChordNode *node, G_GNUC_UNUSED Query *query, Question *question,
                         MessageDraft *draft)
{
    question->copies.records = store_attach(node->store, ALL_KEYS, draft);
    question->copies.legacy.standbys = chord_standbys_attach(&node->standbys, draft);
}

static void copied(ChordNode *node, Port *port, G_GNUC_UNUSED Chain *chain,
                   G_GNUC_UNUSED bool is_complete)
{
    hand_over(node, port);
}

/* Gives the next K nodes all that this one holds, so that its departure takes no copy away. */
static const ChainKind COPY = {
    {CHORD_COPY, .compose = compose_copy, .answered = chord_chain_on_answer, CHAIN_CALLBACKS},
    .ended = copied};

void chord_leave_when_ready(ChordNode *node, Port *port)
{
    Departure *departure = &node->departure;
    if (!departure->is_wanted || departure->has_begun || node->commands > 0 ||
        (node->eager != NULL && node->eager->insertion.join != NULL)) {
        return;
    }
    departure->has_begun = true;
    const OperationId current = port_operation(port);
    port_charge(port, departure->operation);
    if (chord_guards_copies(node->settings)) {
        chord_chain_proceed(node, port,
                            &chord_chain_new_onward(node, port, &COPY, sizeof(Chain))->query);
    } else {
        hand_over(node, port);
    }
    port_charge(port, current);
}

void chord_leave_start(ChordNode *node, Port *port)
{
    node->departure.is_wanted = true;
    node->departure.operation = port_operation(port);
    chord_leave_when_ready(node, port);
}

void chord_leave_after_command(ChordNode *node, Port *port)
{
    assert(node->commands > 0);
    node->commands--;
    chord_leave_when_ready(node, port);
}

void chord_leave_after_failure(ChordNode *node, Port *port, G_GNUC_UNUSED Query *query)
{
    port_finish(port, OUTCOME_FAILED, NULL);
    chord_leave_after_command(node, port);
}

static void inherit(ChordNode *node, Port *port, const Message *handover)
{
    g_auto(Tables) given = {0};
    READ_TABLES(&given, handover, Handover);
    store_merge_attached(node->store, ALL_KEYS, handover,
                         MESSAGE_PART(handover, Handover, records));
    chord_inverse_move(&given.inverse, &node->tables.inverse, WHOLE_RING, node->settings->bits);

    /* A predecessor from before the leaver shows that this node never counted on it. */
    if (!owns_key(node, message_sender(handover)) || predecessor_of(node) == node->id) {
        if (!chord_is_eager(node->settings) && predecessor_of(node) != message_sender(handover)) {
            chord_node_doubt_ring(node);
        }
        chord_standbys_drop(&node->standbys, (Arc){message_sender(handover) - 1, node->id});
        chord_node_adopt_predecessors(node, &given.predecessors);
        const uint64_t incarnation = MESSAGE_READ(handover, Handover).predecessor_incarnation;
        chord_node_note_address(node, (Address){predecessor_of(node), incarnation});
    }
    TAKE_LEGACY(node, handover, Handover);
    if (chord_is_eager(node->settings)) {
        const uint64_t epoch = MESSAGE_READ(handover, Handover).epoch;
        node->eager->epoch = store_next_version(port, MAX(epoch, node->eager->epoch));
        chord_eager_apply(
            node, &(Ownership){{predecessor_of(node), node->id}, node->id, node->eager->epoch});
    } else if (is_alone(node)) {
        chord_node_stand_alone(node);
    }
}

void chord_leave_on_handover(ChordNode *node, Port *port, const Message *message)
{
    const IdList dead = MESSAGE_PART(message, Ask, dead);
    const bool is_last =
        message_sender(message) == node->id && chord_node_answers_for(node, key_of(message), &dead);
    if (!is_last) {
        if (chord_defer_or_redirect(node, port, message)) {
            return;
        }
        inherit(node, port, message);
        port_take_effect(port);
    }
    const HandoverAnswer answer = {ticket_of(message), epoch_of(node)};
    port_send(port, &(Letter){message_sender(message), CHORD_HANDOVER_ANSWER, WITH_BODY(answer)});
}

/* Stoica et al., section IV-E.4: the list loses the leaver, and gains the last of the leaver's. */
static void shift_successors(ChordNode *node, NodeId heir, const IdList *last)
{
    IdList *successors = &node->tables.successors;
    ids_erase(successors, 0, 1);
    if (heir == node->id) {
        return;
    }
    chord_node_insert_successor(node, 0, heir);
    if (last->count > 0 &&
        ring_between(successors->items[successors->count - 1], last->items[0], node->id)) {
        chord_node_insert_successor(node, successors->count, last->items[0]);
    }
}

void chord_leave_on_farewell(ChordNode *node, G_GNUC_UNUSED Port *port, const Message *message)
{
    const NodeId heir = MESSAGE_BODY(message, Farewell)->heir;
    const IdList beyond = message_ids(message);
    if (successor_of(node) == message_sender(message) &&
        node->settings->maintenance == ROUND_PAPER) {
        shift_successors(node, heir, &beyond);
    } else if (successor_of(node) == message_sender(message)) {
        chord_node_set_successors(node, heir, &beyond);
    }
    fingers_replace(&node->tables.fingers, message_sender(message), heir);
}
