/* Messages that must wait until a node's join, insertion or departure is over. */
#include "chord/membership/membership.h"

#include "chord/routing/routing.h"

void chord_defer(ChordNode *node, Port *port, const Message *message)
{
    assert(node->state != RING_GONE);
    node->deferred = g_slist_prepend(node->deferred, message_copy(message));
    if (!chord_forward_is_lookup(message)) {
        chord_messages_ack(port, message, CHORD_BUSY);
    }
}

static void redirect(Port *port, const Message *request, NodeId peer)
{
    const Redirect body = {ticket_of(request), peer};
    port_send(port, &(Letter){message_sender(request), CHORD_REDIRECT, WITH_BODY(body)});
}

bool chord_defer_or_redirect(ChordNode *node, Port *port, const Message *request)
{
    const IdList dead = MESSAGE_PART(request, Ask, dead);
    if (!chord_node_answers_for(node, key_of(request), &dead)) {
        redirect(port, request, predecessor_of(node));
        return true;
    }
    if (node->state == RING_FROZEN) {
        chord_defer(node, port, request);
    }
    return node->state == RING_FROZEN;
}

static void resume(const ChordNode *node, Port *port, const Message *message,
                   bool trusts_predecessor)
{
    const Departure *departure = &node->departure;
    if (trusts_predecessor && !chord_forward_is_lookup(message) &&
        !owns_key(node, key_of(message))) {
        redirect(port, message, predecessor_of(node));
    } else if (!chord_forward_is_lookup(message)) {
        redirect(port, message, departure->has_heir ? departure->heir : node->id);
    } else if (departure->has_heir) {
        chord_forward_to_heir(port, message, departure->heir);
    } else {
        const Letter again = message_readdress(message, node->id);
        port_send(port, &again);
    }
}

static void release(ChordNode *node, Port *port, bool trusts_predecessor)
{
    const OperationId current = port_operation(port);
    GSList *waiting = g_slist_reverse(g_steal_pointer(&node->deferred));
    for (const GSList *link = waiting; link != NULL; link = link->next) {
        const Message *message = link->data;
        port_charge(port, message_cause(message));
        resume(node, port, message, trusts_predecessor);
    }
    g_slist_free_full(waiting, g_free);
    port_charge(port, current);
}

void chord_defer_release(ChordNode *node, Port *port)
{
    release(node, port, false);
}

void chord_defer_release_to_predecessor(ChordNode *node, Port *port)
{
    release(node, port, true);
}

static bool is_about(const Message *reminder, const Message *request)
{
    return request != NULL && message_sender(request) == message_sender(reminder) &&
           !chord_forward_is_lookup(request) && ticket_of(request) == ticket_of(reminder);
}

/* A request that no longer waits has been answered: if that was lost, its asker times out. */
void chord_defer_on_remind(ChordNode *node, Port *port, const Message *message)
{
    bool is_waiting = node->eager != NULL && is_about(message, node->eager->insertion.join);
    for (const GSList *link = node->deferred; link != NULL && !is_waiting; link = link->next) {
        is_waiting = is_about(message, link->data);
    }
    if (is_waiting) {
        chord_messages_ack(port, message, CHORD_BUSY);
    }
}
