#include "kademlia/introduction.h"

#include <ringtree/extended/store.h>

/* Enough of each bucket that --replicas are alive, though almost as many have failed. */
static void append_nodes(const KademliaNode *node, const Port *port, IdList *list)
{
    Selection usable;
    for (uint32_t i = 0; i < node->settings->bits; i++) {
        kademlia_select_bucket(node, i, (Filter){node->id, port_now(port), true}, &usable);
        for (uint32_t j = 0; j < usable.count && j < 2 * node->settings->replicas; j++) {
            ids_append(list, usable.items[j]);
        }
    }
    for (uint32_t i = 0; i < node->newcomers.count; i++) {
        ids_append(list, node->newcomers.items[i]);
    }
}

typedef struct {
    const KademliaNode *node;
    NodeId newcomer;
    double now_seconds;
} Welcoming;

/*
 * Section 2.5: a value goes to a newcomer that is among its closest. Some closer contacts may be
 * dead, so a newcomer that passes this very holder gets it from somewhat further away too.
 */
static bool is_due(const void *context, uint64_t key)
{
    const Welcoming *welcoming = context;
    const KademliaNode *node = welcoming->node;
    const NodeId newcomer = welcoming->newcomer;
    Selection others;
    kademlia_select_closest(node, key, (Filter){newcomer, welcoming->now_seconds, false}, &others);
    const bool passes_holder = (newcomer ^ key) < (node->id ^ key) || node->status != STATUS_MEMBER;
    uint64_t closer = !passes_holder;
    for (uint32_t i = 0; i < others.count; i++) {
        closer += (others.items[i] ^ key) < (newcomer ^ key) &&
                  !ids_contain(&node->newcomers, others.items[i]);
    }
    return closer < (passes_holder ? 2 * node->settings->replicas - 1 : node->settings->replicas);
}

void kademlia_on_introduce(const KademliaNode *node, Port *port, const Message *request)
{
    const Welcoming welcoming = {node, message_sender(request), port_now(port)};
    MessageDraft draft = {0};
    append_nodes(node, port, &draft.list);
    const WelcomeBody body = {kademlia_header(node, MESSAGE_BODY(request, Header)->ticket),
                              .nodes = draft.list.count};
    store_attach(port_store(port), (KeyFilter){is_due, &welcoming}, &draft);
    port_send(port,
              &(Letter){welcoming.newcomer, KADEMLIA_WELCOME, WITH_BODY(body), WITH_DRAFT(draft)});
    message_draft_clear(&draft);
}

IdList kademlia_take_welcome(Port *port, const Message *welcome)
{
    store_merge_attached(port_store(port), ALL_KEYS, welcome, MESSAGE_REST(welcome, WelcomeBody));
    return MESSAGE_PART(welcome, WelcomeBody, nodes);
}
