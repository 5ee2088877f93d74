/* Periodic maintenance: the round, `stabilize` and `fix_fingers`. */
#include "chord/membership/membership.h"

#include "chord/routing/routing.h"
#include "chord/storage/storage.h"

void chord_stabilize_schedule(ChordNode *node, Port *port)
{
    const double period = node->settings->period_seconds;
    if (period > 0) {
        port_set_maintenance_timer(port, period * random_between(port_random(port), 0.5, 1.5),
                                   TIMER_MAINTENANCE);
    }
}

/* Returns the first finger that starts beyond the successor list. */
static uint32_t derive_near_fingers(ChordNode *node)
{
    const IdList *successors = &node->tables.successors;
    uint32_t finger = 0;
    for (uint32_t i = 0; i < successors->count && finger < node->settings->bits; i++) {
        if (arc_holds((Arc){node->id, successors->items[i]}, start_of_finger(node, finger))) {
            finger = fingers_cover(&node->tables.fingers, node->id, finger, successors->items[i]);
        }
    }
    return finger;
}

void chord_stabilize_settle(ChordNode *node, Port *port, bool is_news)
{
    derive_near_fingers(node);
    if (node->departure.has_begun || node->is_introducing || successor_of(node) == node->id) {
        return;
    }
    IdList before = node->tables.predecessors;
    before.count = MIN(before.count, node->settings->replicas - 1);
    const Notify notify = {is_news, chord_replicas_shared(node, &before)};
    const size_t size = before.count > 0 ? sizeof(notify) : offsetof(Notify, shared);
    port_send(port, &(Letter){successor_of(node), CHORD_NOTIFY, &notify, size, WITH_LIST(before)});
}

typedef struct {
    Query query;
    bool was_answered;
} Stabilization;

static void ask_successor(ChordNode *node, Port *port, Query *query);

static void take_neighbours(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    const NodeId closer = MESSAGE_BODY(answer, Neighbours)->predecessor;
    const IdList beyond = MESSAGE_PART(answer, Neighbours, successors);
    if (node->settings->maintenance == ROUND_PAPER) {
        chord_node_insert_successor(node, 0, message_sender(answer));
    } else {
        chord_node_set_successors(node, message_sender(answer), &beyond);
    }
    ((Stabilization *)query)->was_answered = true;
    if (ring_between(node->id, closer, message_sender(answer)) &&
        !ids_contain(&query->dead, closer)) {
        /* It becomes the successor only once it has answered. */
        chord_query_visit(node, port, query, closer);
        return;
    }
    node->is_stabilizing = false;
    chord_stabilize_settle(node, port, closer != node->id);
}

static const QueryKind STABILIZE = {CHORD_GET_NEIGHBOURS, .answered = take_neighbours,
                                    .failed = ask_successor};

/* Every peer that the node knew is dead. A standby may be alive, and the pings will tell. */
static void carry_on_alone(ChordNode *node)
{
    if (is_alone(node) || node->standbys.count > 0) {
        return;
    }
    chord_node_doubt_ring(node);
    chord_node_set_predecessors(node, node->id, NULL);
}

static void ask_successor(ChordNode *node, Port *port, Query *query)
{
    NodeId peer = node->id;
    const bool has_answered = ((Stabilization *)query)->was_answered;
    node->is_stabilizing = !has_answered && chord_node_next_alive(node, &query->dead, &peer);
    if (node->is_stabilizing) {
        chord_query_visit(node, port, query, peer);
    } else if (has_answered) {
        chord_stabilize_settle(node, port, true);
    } else {
        carry_on_alone(node);
    }
}

/* Stoica et al., section IV-E.1, Figure 6, with the successor list of section IV-E.3. */
static void stabilize(ChordNode *node, Port *port)
{
    NodeId peer = node->id;
    if (chord_node_next_alive(node, &(IdList){0}, &peer)) {
        ask_successor(node, port, &NEW_QUERY(Stabilization, port, &STABILIZE, node->id)->query);
    } else {
        carry_on_alone(node);
    }
}

static void take_followers(ChordNode *node, G_GNUC_UNUSED Port *port, G_GNUC_UNUSED Query *query,
                           const Message *answer)
{
    const IdList successors = MESSAGE_PART(answer, Neighbours, successors);
    chord_tables_set_followers(&node->tables, node->settings->samples, message_sender(answer),
                               &successors);
}

static const QueryKind FIX_FOLLOWERS = {CHORD_GET_NEIGHBOURS, .answered = take_followers};

static void finger_found(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    const NodeId owner = MESSAGE_BODY(answer, LookupAnswer)->owner;
    node->is_fixing_finger = false;
    node->next_finger =
        (uint8_t)fingers_cover(&node->tables.fingers, node->id, query->finger, owner);
    if (node->settings->samples > 1 && owner != node->id) {
        chord_query_visit(node, port, NEW_QUERY(Query, port, &FIX_FOLLOWERS, owner), owner);
    }
}

static void finger_not_found(ChordNode *node, G_GNUC_UNUSED Port *port, Query *query)
{
    node->is_fixing_finger = false;
    node->next_finger = (uint8_t)(query->finger + 1);
}

static const QueryKind FIX_FINGER = {CHORD_CONFIRM, .answered = finger_found,
                                     .failed = finger_not_found};

static void look_up_finger(ChordNode *node, Port *port, uint32_t finger)
{
    Query *query = NEW_QUERY(Query, port, &FIX_FINGER, start_of_finger(node, finger));
    query->finger = finger;
    node->is_fixing_finger = true;
    chord_query_locate(node, port, query, node->id);
}

/* Stoica et al., section IV-E.1, Figure 6. One lookup settles every finger that its owner covers.
 */
static void fix_fingers(ChordNode *node, Port *port)
{
    const uint32_t bits = node->settings->bits;
    const uint32_t first_far = derive_near_fingers(node);
    const uint32_t finger = MAX(first_far, node->next_finger < bits ? node->next_finger : 0U);
    if (finger < bits) {
        look_up_finger(node, port, finger);
    }
}

static void take_next_successor(ChordNode *node, G_GNUC_UNUSED Port *port,
                                G_GNUC_UNUSED Query *query, const Message *answer)
{
    IdList *successors = &node->tables.successors;
    const IdList beyond = MESSAGE_PART(answer, Neighbours, successors);
    const uint32_t place = ids_position(successors, message_sender(answer)) + 1;
    if (place > successors->count) {
        return;
    }
    if (beyond.count > 0 && ring_between(message_sender(answer), beyond.items[0], node->id)) {
        chord_node_insert_successor(node, place, beyond.items[0]);
    } else {
        successors->count = place;
    }
}

static const QueryKind FIX_SUCCESSOR = {CHORD_GET_NEIGHBOURS, .answered = take_next_successor};

/*
 * Stoica et al., section V-A, as in their simulator: on the toss of a coin, the next of 19 fingers,
 * repeated ones included, or a place of the list. Theirs is a random place, with which a large ring
 * never becomes exact, so ours is the next.
 */
static void fix_one_entry(ChordNode *node, Port *port)
{
    enum {
        FINGERS_IN_TURN = 19
    };
    const IdList *successors = &node->tables.successors;
    const uint32_t places = MIN(successors->count, node->settings->successors - 1);
    const uint32_t bits = node->settings->bits;
    if (random_coin(port_random(port))) {
        /* The farthest, and more if the list does not cover the others. */
        const uint32_t count = MAX(MIN(FINGERS_IN_TURN, bits), bits - derive_near_fingers(node));
        assert(count > 0);
        node->finger_turn = (uint8_t)(node->finger_turn % count + 1);
        look_up_finger(node, port, bits - node->finger_turn);
    } else if (places > 0) {
        node->place_turn = (uint16_t)(node->place_turn % places + 1);
        const NodeId before = successors->items[node->place_turn - 1];
        chord_query_visit(node, port, NEW_QUERY(Query, port, &FIX_SUCCESSOR, before), before);
    }
}

void chord_stabilize_on_timer(ChordNode *node, Port *port)
{
    chord_stabilize_schedule(node, port);
    if (!node->is_stabilizing) {
        stabilize(node, port);
    }
    if (!node->is_fixing_finger) {
        (node->settings->maintenance == ROUND_PAPER ? fix_one_entry : fix_fingers)(node, port);
    }
    chord_check_predecessor(node, port);
    chord_reunion_check(node, port);
    chord_standbys_age(&node->standbys);
}

void chord_stabilize_on_get_neighbours(ChordNode *node, Port *port, const Message *message)
{
    const IdList *successors = &node->tables.successors;
    const Neighbours answer = {ticket_of(message), predecessor_of(node), successors->count};
    port_send(port, &(Letter){message_sender(message), CHORD_NEIGHBOURS, WITH_BODY(answer),
                              WITH_LIST(*successors)});
}

void chord_stabilize_on_new_successor(ChordNode *node, G_GNUC_UNUSED Port *port,
                                      const Message *message)
{
    const NodeId peer = MESSAGE_BODY(message, NewSuccessor)->successor;
    if (ring_between(node->id, peer, successor_of(node))) {
        chord_node_insert_successor(node, 0, peer);
    }
}

void chord_stabilize_on_dead_entry(ChordNode *node, G_GNUC_UNUSED Port *port,
                                   const Message *message)
{
    chord_node_forget(node, MESSAGE_BODY(message, DeadEntry)->entry);
}
