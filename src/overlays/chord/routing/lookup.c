/* The `lookup` verb, and the part that other nodes play in any lookup. */
#include "chord/routing/routing.h"

#include "chord/membership/membership.h"

static void report_owner(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    const NodeId owner = MESSAGE_BODY(answer, LookupAnswer)->owner;
    port_report_hops(port, query->hops);
    port_report_owner(port, query->key, owner);
    port_finish_with_node(port, owner);
    chord_leave_after_command(node, port);
}

static const QueryKind LOOKUP = {CHORD_CONFIRM, .answered = report_owner,
                                 .failed = chord_leave_after_failure};

/* In the paper's simulator, a lookup fails if the key's predecessor names a dead or wrong
 * successor. */
static const QueryKind PAPER_LOOKUP = {CHORD_CONFIRM, .visits_once = true, .answered = report_owner,
                                       .failed = chord_leave_after_failure,
                                       .unanswered = chord_leave_after_failure};

void chord_lookup_start(ChordNode *node, Port *port, uint64_t key)
{
    node->commands++;
    const QueryKind *kind = node->settings->maintenance == ROUND_PAPER ? &PAPER_LOOKUP : &LOOKUP;
    chord_query_locate(node, port, NEW_QUERY(Query, port, kind, key), node->id);
}

static void name_owner(const ChordNode *node, Port *port, const Message *message, NodeId owner)
{
    Forward body = *MESSAGE_BODY(message, Forward);
    const NodeId predecessor = owner == node->id ? predecessor_of(node) : node->id;
    chord_forward_retrace(port, (LookupAnswer){body.ticket, owner, predecessor, body.hops},
                          message_count(message) > 0 ? message_ids(message)
                                                     : (IdList){&body.asker, 1, 1});
}

void chord_lookup_on_forward(ChordNode *node, Port *port, const Message *message)
{
    const Forward body = *MESSAGE_BODY(message, Forward);
    const Hop hop = chord_find_successor(node, body.key, &(IdList){0},
                                         message_type(message) == CHORD_LOOKUP_BOTH_WAYS);
    if (hop.kind == HOP_ONWARD) {
        chord_forward_send(
            node, port, message_type(message), body, message_ids(message),
            chord_nearest_sample(node, port, hop.peer, body.key, &(IdList){0}, node->id));
    } else if (hop.kind == HOP_OWNER && node->settings->lookup == LOOKUP_BACKTRACK) {
        name_owner(node, port, message, hop.peer);
    } else if (hop.kind == HOP_OWNER) {
        chord_forward_to_owner(port, body, hop.peer);
    }
}

void chord_lookup_on_owner(ChordNode *node, Port *port, const Message *message)
{
    Forward body = *MESSAGE_BODY(message, Forward);
    if (!chord_node_answers_for(node, body.key, &(IdList){0})) {
        body.hops += node->id != body.asker;
        chord_forward_to_owner(port, body, predecessor_of(node));
    } else if (node->state == RING_FROZEN) {
        chord_defer(node, port, message);
    } else {
        name_owner(node, port, message, node->id);
    }
}

void chord_lookup_on_back(G_GNUC_UNUSED ChordNode *node, Port *port, const Message *message)
{
    chord_forward_retrace(port, *MESSAGE_BODY(message, LookupAnswer), message_ids(message));
}

void chord_lookup_on_next_hop(ChordNode *node, Port *port, const Message *message)
{
    const IdList dead = MESSAGE_PART(message, Ask, dead);
    Hop hop = chord_find_successor(node, key_of(message), &dead,
                                   message_type(message) == CHORD_NEXT_HOP_BOTH_WAYS);
    if (hop.kind == HOP_ONWARD) {
        hop.peer = chord_nearest_sample(node, port, hop.peer, key_of(message), &dead,
                                        message_sender(message));
    }
    const NextHopAnswer answer = {ticket_of(message), hop.kind, hop.peer};
    port_send(port, &(Letter){message_sender(message), CHORD_NEXT_HOP_ANSWER, WITH_BODY(answer)});
}

void chord_lookup_on_confirm(ChordNode *node, Port *port, const Message *message)
{
    const LookupAnswer answer = {ticket_of(message), node->id, predecessor_of(node), 0};
    port_send(port, &(Letter){message_sender(message), CHORD_LOOKUP_ANSWER, WITH_BODY(answer)});
}
