#include "chord/routing/forward.h"

bool chord_forward_is_lookup(const Message *message)
{
    return message->type == CHORD_LOOKUP || message->type == CHORD_LOOKUP_BOTH_WAYS ||
           message->type == CHORD_LOOKUP_OWNER;
}

void chord_forward_send(const ChordNode *node, Port *port, uint32_t type, Forward body, IdList path,
                        NodeId peer)
{
    g_auto(MessageDraft) draft = {0};
    body.hops += peer != node->id;
    if (node->settings->lookup == LOOKUP_BACKTRACK && peer != node->id) {
        ids_extend(&draft.list, &path);
        ids_append(&draft.list, node->id);
    }
    port_send(port, &(Letter){peer, type, WITH_BODY(body), WITH_DRAFT(draft)});
}

void chord_forward_to_owner(Port *port, Forward body, NodeId owner)
{
    port_send(port, &(Letter){owner, CHORD_LOOKUP_OWNER, WITH_BODY(body)});
}

void chord_forward_to_heir(Port *port, const Message *lookup, NodeId heir)
{
    Forward body = *MESSAGE_BODY(lookup, Forward);
    if (lookup->type == CHORD_LOOKUP_OWNER) {
        chord_forward_to_owner(port, body, heir);
    } else if (arc_holds((Arc){lookup->to, heir}, body.key)) {
        body.hops -= body.hops > 0;
        chord_forward_to_owner(port, body, heir);
    } else {
        Letter letter = message_readdress(lookup, heir);
        letter.type = CHORD_LOOKUP;
        port_send(port, &letter);
    }
}

void chord_forward_retrace(Port *port, LookupAnswer answer, IdList path)
{
    assert(path.count > 0);
    const NodeId previous = path.items[--path.count];
    const ChordMessage type = path.count > 0 ? CHORD_LOOKUP_BACK : CHORD_LOOKUP_ANSWER;
    port_send(port, &(Letter){previous, type, WITH_BODY(answer), WITH_LIST(path)});
}
