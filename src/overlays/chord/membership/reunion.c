/*
 * Reunites a ring that has split. A node that doubts the ring has its own id looked up, once a
 * round, from a member that the bootstrap service names. Any other answer than itself comes from
 * another ring, which it then makes itself known to. The checks end after `checks_due` right
 * answers.
 */
#include "chord/membership/membership.h"

#include "chord/routing/routing.h"

/* A member that cannot be reached may be beyond a partition, and the checks must outlast that. */
static void check_failed(ChordNode *node, G_GNUC_UNUSED Port *port, G_GNUC_UNUSED Query *query)
{
    node->is_reuniting = false;
    chord_node_doubt_ring(node);
}

static void found_self(ChordNode *node, Port *port, G_GNUC_UNUSED Query *query,
                       const Message *answer)
{
    const NodeId owner = MESSAGE_BODY(answer, LookupAnswer)->owner;
    node->is_reuniting = false;
    if (owner == node->id) {
        node->checks_due--;
        return;
    }
    const Notify notify = {.is_news = true};
    chord_messages_send_trimmed(port, (Letter){owner, CHORD_NOTIFY, WITH_BODY(notify)});
}

static const QueryKind FIND_SELF = {CHORD_CONFIRM, .answered = found_self, .failed = check_failed};

void chord_reunion_check(ChordNode *node, Port *port)
{
    NodeId contact = 0;
    if (node->checks_due == 0 || node->is_reuniting || node->is_introducing ||
        !port_find_contact(port, true, &contact)) {
        return;
    }
    const OperationId current = port_operation(port);
    port_charge(port, REPAIR);
    node->is_reuniting = true;
    chord_query_locate(node, port, NEW_QUERY(Query, port, &FIND_SELF, node->id), contact);
    port_charge(port, current);
}
