#include "kademlia/introduction.h"

#include <stdlib.h>
#include <string.h>

enum {
    RECORD_WORDS = sizeof(RecordBody) / sizeof(uint64_t)
};

typedef struct {
    IdList list;
    char *text;
    size_t length;
    size_t capacity;
} Payload;

/* With its NUL. */
static void append_text(Payload *payload, const char *text)
{
    const size_t size = strlen(text) + 1;
    if (payload->text == NULL || payload->length + size > payload->capacity) {
        payload->capacity = 2 * (payload->length + size);
        payload->text = kademlia_resize(payload->text, payload->capacity);
    }
    memcpy(payload->text + payload->length, text, size);
    payload->length += size;
}

static void append_record(Payload *payload, const Record *record)
{
    ids_append(&payload->list, record->key.id);
    ids_append(&payload->list, record->version);
    ids_append(&payload->list, record->value != NULL);
    append_text(payload, record->key.name);
    append_text(payload, record->value != NULL ? record->value : "");
}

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

/*
 * Section 2.5: a value goes to a newcomer that is among its closest. Some closer contacts may be
 * dead, so a newcomer that passes this very holder gets it from somewhat further away too.
 */
static bool is_due(const KademliaNode *node, const Port *port, NodeId newcomer, uint64_t key)
{
    Selection others;
    kademlia_select_closest(node, key, (Filter){newcomer, port_now(port), false}, &others);
    const bool passes_holder = (newcomer ^ key) < (node->id ^ key) || node->status != STATUS_MEMBER;
    uint64_t closer = !passes_holder;
    for (uint32_t i = 0; i < others.count; i++) {
        closer += (others.items[i] ^ key) < (newcomer ^ key) &&
                  !ids_contain(&node->newcomers, others.items[i]);
    }
    return closer < (passes_holder ? 2 * node->settings->replicas - 1 : node->settings->replicas);
}

void kademlia_on_introduce(KademliaNode *node, Port *port, const Message *request)
{
    const NodeId newcomer = message_sender(request);
    Payload payload = {0};
    append_nodes(node, port, &payload.list);
    const WelcomeBody body = {kademlia_header(node, MESSAGE_BODY(request, Header)->ticket),
                              payload.list.count};
    const Store *store = port_store(port);
    for (const Record *record = NULL; (record = store_next(store, record)) != NULL;) {
        if (is_due(node, port, newcomer, record->key.id)) {
            append_record(&payload, record);
        }
    }
    port_send(port, &(Letter){newcomer, KADEMLIA_WELCOME, WITH_BODY(body), WITH_LIST(payload.list),
                              .text = payload.text, .text_length = payload.length});
    ids_clear(&payload.list);
    free(payload.text);
}

IdList kademlia_take_welcome(Port *port, const Message *welcome)
{
    const IdList list = message_ids(welcome);
    const uint32_t nodes = (uint32_t)MESSAGE_BODY(welcome, WelcomeBody)->nodes;
    const char *name = message_text(welcome);
    for (uint32_t i = nodes; i < list.count; i += RECORD_WORDS) {
        const char *value = name + strlen(name) + 1;
        store_merge(port_store(port), &(Record){{list.items[i], name},
                                                list.items[i + 2] ? value : NULL,
                                                .version = list.items[i + 1]});
        name = value + strlen(value) + 1;
    }
    return (IdList){list.items, .count = nodes};
}
