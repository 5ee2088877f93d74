#include "kademlia/contacts.h"

static void forget_if_silent(void *node, Port *port, NodeId peer, const Message *answer,
                             void *context)
{
    (void)port;
    (void)context;
    if (answer == NULL) {
        kademlia_forget(node, peer);
    }
}

void kademlia_ask_to_store(const KademliaNode *node, Port *port, NodeId peer, const Record *record,
                           Continuation then, void *context, size_t context_size)
{
    ValueBody body = {.header = kademlia_header(node, 0)};
    Letter letter = {peer, KADEMLIA_STORE, WITH_BODY(body)};
    body.record = port_enclose_record(port, record, &letter);
    port_ask(port, &letter, then, context, context_size);
}

/* Whether the node, as far as it knows, is the closest older holder, and the newcomer is due one.
 */
static bool owes_copy(const KademliaNode *node, NodeId newcomer, uint64_t key)
{
    IdList others = {0};
    kademlia_closest(node, key, newcomer, &others);
    bool is_closest = true;
    uint32_t closer_than_newcomer = (node->id ^ key) < (newcomer ^ key);
    for (uint32_t i = 0; i < others.count; i++) {
        is_closest &= (node->id ^ key) < (others.items[i] ^ key);
        closer_than_newcomer += (others.items[i] ^ key) < (newcomer ^ key);
    }
    ids_clear(&others);
    return is_closest && closer_than_newcomer < node->settings->replicas;
}

/* Section 2.5: a node that learns of a newcomer gives it the values that belong there. */
static void hand_over(KademliaNode *node, Port *port, NodeId newcomer)
{
    const Store *store = port_store(port);
    for (const Record *record = NULL; (record = store_next(store, record)) != NULL;) {
        if (owes_copy(node, newcomer, record->key.id)) {
            kademlia_ask_to_store(node, port, newcomer, record, forget_if_silent, NULL, 0);
        }
    }
}

static void ping(const KademliaNode *node, Port *port, NodeId peer, Continuation then,
                 NodeId candidate)
{
    const Header body = kademlia_header(node, 0);
    port_ask(port, &(Letter){peer, KADEMLIA_PING, WITH_BODY(body)}, then, &candidate,
             sizeof candidate);
}

static void replace_if_gone(void *data, Port *port, NodeId oldest, const Message *answer,
                            void *candidate)
{
    KademliaNode *node = data;
    node->buckets[kademlia_bucket_between(node->id, oldest)].is_pinging = false;
    forget_if_silent(node, port, oldest, answer, NULL);
    kademlia_meet(node, port, *(NodeId *)candidate, false);
}

/* Section 2.2. The ping serves the table, not the operation that brought the peer. */
void kademlia_meet(KademliaNode *node, Port *port, NodeId peer, bool may_ping)
{
    if (peer == node->id || kademlia_touch(node, peer) || node->is_leaving) {
        return;
    }
    Bucket *bucket = &node->buckets[kademlia_bucket_between(node->id, peer)];
    if (kademlia_insert(node, peer)) {
        hand_over(node, port, peer);
    } else if (may_ping && !bucket->is_pinging) {
        const OperationId interrupted = port_operation(port);
        bucket->is_pinging = true;
        port_charge(port, MAINTENANCE);
        ping(node, port, bucket->contacts[0].id, replace_if_gone, peer);
        port_charge(port, interrupted);
    }
}

void kademlia_ping_unheard(KademliaNode *node, Port *port)
{
    for (uint32_t i = 0; i < node->settings->bits; i++) {
        for (uint32_t j = 0; j < node->buckets[i].count; j++) {
            Contact *contact = &node->buckets[i].contacts[j];
            if (!contact->was_heard) {
                ping(node, port, contact->id, forget_if_silent, 0);
            }
            contact->was_heard = false;
        }
    }
}
