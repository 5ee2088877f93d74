/* How a node of a stabilising ring keeps its predecessor right: `notify` and `check_predecessor`.
 */
#include "chord/membership/membership.h"

#include "chord/routing/routing.h"
#include "chord/storage/storage.h"

void chord_predecessor_accept(ChordNode *node, Port *port, NodeId peer, const IdList *before)
{
    const NodeId old = predecessor_of(node);
    if (node->settings->maintenance == ROUND_PAPER && old != node->id && old != peer) {
        const NewSuccessor news = {peer};
        port_send(port, &(Letter){old, CHORD_NEW_SUCCESSOR, WITH_BODY(news)});
    }
    chord_node_set_predecessors(node, peer, before);
}

static void end_check(ChordNode *node, Port *port, bool is_alive)
{
    node->is_checking_predecessor = false;
    if (node->check_is_awaited && node->state == RING_MEMBER) {
        (is_alive ? chord_defer_release_to_predecessor : chord_defer_release)(node, port);
    }
    node->check_is_awaited = false;
}

static void predecessor_answered(ChordNode *node, Port *port, Query *query,
                                 G_GNUC_UNUSED const Message *answer)
{
    end_check(node, port, has_predecessor(node) && predecessor_of(node) == query->peer);
}

/* The query's `ids` hold the notifier that was waiting for this place, if any. */
static void predecessor_is_dead(ChordNode *node, Port *port, Query *query)
{
    end_check(node, port, false);
    if (predecessor_of(node) != query->peer || node->predecessor_spoke) {
        return;
    }
    chord_node_doubt_ring(node);
    chord_standbys_drop(&node->standbys, (Arc){query->peer - 1, node->id});
    chord_node_turn_to_standby(node);
    const NodeId *notifier = query->ids.count > 0 ? query->ids.items : NULL;
    if (notifier != NULL && (!has_predecessor(node) ||
                             arc_holds((Arc){predecessor_of(node) - 1, node->id}, *notifier))) {
        chord_node_set_predecessors(node, *notifier, NULL);
    }
}

static const QueryKind CHECK_PREDECESSOR = {CHORD_PING, .answered = predecessor_answered,
                                            .failed = predecessor_is_dead};

/* Stoica et al., section IV-E.1, Figure 6. `notifier` may be NULL. */
static void check_predecessor(ChordNode *node, Port *port, const NodeId *notifier)
{
    if (node->is_checking_predecessor || predecessor_of(node) == node->id) {
        return;
    }
    Query *query = NEW_QUERY(Query, port, &CHECK_PREDECESSOR, node->id);
    ids_assign(&query->ids, notifier, notifier != NULL);
    node->is_checking_predecessor = true;
    node->predecessor_spoke = false;
    chord_query_visit(node, port, query, predecessor_of(node));
}

void chord_check_predecessor(ChordNode *node, Port *port)
{
    check_predecessor(node, port, NULL);
}

bool chord_predecessor_verify(ChordNode *node, Port *port, const Message *request)
{
    const IdList dead = MESSAGE_PART(request, Ask, dead);
    if (!has_predecessor(node) || owns_key(node, key_of(request)) ||
        !ids_contain(&dead, predecessor_of(node)) ||
        message_sender(request) == predecessor_of(node)) {
        return false;
    }
    chord_defer(node, port, request);
    node->check_is_awaited = true;
    check_predecessor(node, port, NULL);
    return true;
}

/*
 * Stoica et al., section IV-E.1, Figure 6: `notify`. Only one that is news can change the
 * predecessor. A routine one may be overtaken by its sender's departure, and must not bring it
 * back.
 */
void chord_predecessor_on_notify(ChordNode *node, Port *port, const Message *message)
{
    const NodeId notifier = message_sender(message);
    const bool is_news = MESSAGE_READ(message, Notify).is_news;
    if (node->state != RING_MEMBER || (!is_news && notifier != predecessor_of(node))) {
        return;
    }
    if (notifier != predecessor_of(node)) {
        if (!ring_between(predecessor_of(node), notifier, node->id)) {
            check_predecessor(node, port, &notifier);
            return;
        }
        chord_node_doubt_ring(node);
    }
    const IdList before = message_ids(message);
    chord_predecessor_accept(node, port, notifier, &before);
    if (before.count > 0) {
        chord_replicas_compare(node, port, &MESSAGE_BODY(message, Notify)->shared);
    }
    chord_replicas_shed_surplus(node, port);
}

void chord_predecessor_on_ping(G_GNUC_UNUSED ChordNode *node, Port *port, const Message *message)
{
    chord_messages_ack(port, message, CHORD_PONG);
}
