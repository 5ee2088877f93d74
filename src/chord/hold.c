#include "chord/hold.h"

#include "chord/lookup.h"

void hold_message(ChordNode *node, Port *port, const Message *message)
{
    g_queue_push_tail(&node->held, message_copy(message));
    if (!lookup_is_forwarded(message)) {
        wire_answer(port, message, CHORD_BUSY, NULL);
    }
}

static void redirect(Port *port, const Message *request, NodeId peer)
{
    wire_answer(port, request, CHORD_REDIRECT, &(Payload){.words = {&peer, 1, 1}});
}

bool hold_admit(ChordNode *node, Port *port, const Message *request)
{
    const IdList dead = wire_dead_nodes(request);
    if (!node_answers_for(node, MESSAGE_BODY(request, Ask)->key, &dead)) {
        redirect(port, request, node_predecessor(node));
        return false;
    }
    if (node->state == NODE_FROZEN) {
        hold_message(node, port, request);
        return false;
    }
    return true;
}

static void resume(const ChordNode *node, Port *port, const Message *message)
{
    const Departure *departure = &node->departure;
    if (!lookup_is_forwarded(message)) {
        redirect(port, message, departure->has_heir ? departure->heir : node->id);
    } else if (departure->has_heir) {
        lookup_pass_to_heir(port, message, departure->heir);
    } else {
        const Letter again = message_readdress(message, node->id);
        port_send(port, &again);
    }
}

void hold_release(ChordNode *node, Port *port)
{
    const OperationId current = port_operation(port);
    while (!g_queue_is_empty(&node->held)) {
        g_autofree Message *message = g_queue_pop_head(&node->held);
        port_charge(port, message->cause);
        resume(node, port, message);
    }
    port_charge(port, current);
}

static bool is_about(const Message *reminder, const Message *request)
{
    return request != NULL && request->from == reminder->from && !lookup_is_forwarded(request) &&
           MESSAGE_BODY(request, Ask)->ticket == MESSAGE_BODY(reminder, Ask)->ticket;
}

/* A request that is no longer held has been answered: if that was lost, its asker times out. */
void hold_on_remind(ChordNode *node, Port *port, const Message *message)
{
    bool is_held = is_about(message, node->insertion.join);
    for (const GList *link = node->held.head; link != NULL && !is_held; link = link->next) {
        is_held = is_about(message, link->data);
    }
    if (is_held) {
        wire_answer(port, message, CHORD_BUSY, NULL);
    }
}
