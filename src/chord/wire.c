#include "chord/wire.h"

#include <string.h>

const MessageType CHORD_MESSAGE_TYPES[CHORD_TYPE_COUNT] = {
    TRAVERSAL_MESSAGE_TYPES,
    [CHORD_LOOKUP_ANSWER] = {"lookup_answer", false},
    [CHORD_NEXT_HOP_ANSWER] = {"next_hop_answer", false},
    [CHORD_REDIRECT] = {"redirect", false},
    [CHORD_BUSY] = {"busy", false},
    [CHORD_WELCOME] = {"welcome", false},
    [CHORD_REGISTER_ANSWER] = {"register_answer", false},
    [CHORD_UPDATE_ANSWER] = {"update_answer", false},
    [CHORD_HANDOVER_ANSWER] = {"handover_answer", false},
    [CHORD_NEIGHBOURS] = {"neighbours", false},
    [CHORD_PONG] = {"pong", false},
    [CHORD_STORE_ANSWER] = {"store_answer", false},
    [CHORD_SYNC_ANSWER] = {"sync_answer", false},
    [CHORD_RESTORE_ANSWER] = {"restore_answer", false},
    [CHORD_NEXT_HOP] = {"next_hop", true},
    [CHORD_NEXT_HOP_BOTH_WAYS] = {"next_hop_both_ways", true},
    [CHORD_CONFIRM] = {"confirm", true},
    [CHORD_JOIN] = {"join", false},
    [CHORD_REGISTER] = {"register", false},
    [CHORD_UNREGISTER] = {"unregister", false},
    [CHORD_UPDATE_FINGERS] = {"update_fingers", false},
    [CHORD_HANDOVER] = {"handover", false},
    [CHORD_GET_NEIGHBOURS] = {"get_neighbours", false},
    [CHORD_PING] = {"ping", false},
    [CHORD_PUT] = {"put", true},
    [CHORD_GET] = {"get", true},
    [CHORD_DELETE] = {"delete", true},
    [CHORD_REPLICATE] = {"replicate", true},
    [CHORD_SYNC] = {"sync", false},
    [CHORD_RESTORE] = {"restore", false},
    [CHORD_REMIND] = {"remind", false},
    [CHORD_LOOKUP] = {"lookup", true},
    [CHORD_LOOKUP_BOTH_WAYS] = {"lookup_both_ways", true},
    [CHORD_LOOKUP_OWNER] = {"lookup_owner", true},
    [CHORD_LOOKUP_BACK] = {"lookup_back", false},
    [CHORD_UPDATE_CHAIN] = {"update_chain", false},
    [CHORD_NOTIFY] = {"notify", false},
    [CHORD_FAREWELL] = {"farewell", false},
    [CHORD_ELECTION_OUT] = {"election_out", false},
    [CHORD_ELECTION_IN] = {"election_in", false},
    [CHORD_COLLECT] = {"collect", false},
    [CHORD_CIRCULATE] = {"circulate", false},
    [CHORD_TABLES] = {"tables", false},
};

void payload_clear(Payload *payload)
{
    ids_clear(&payload->words);
    if (payload->text != NULL) {
        g_string_free(g_steal_pointer(&payload->text), TRUE);
    }
}

void payload_add(Payload *payload, uint64_t word)
{
    ids_append(&payload->words, word);
}

void payload_add_list(Payload *payload, const IdList *list)
{
    payload_add(payload, list->count);
    ids_insert(&payload->words, payload->words.count, list->items, list->count);
}

void payload_add_text(Payload *payload, const char *text)
{
    if (payload->text == NULL) {
        payload->text = g_string_new(text);
    } else {
        g_string_append(g_string_append_c(payload->text, '\0'), text);
    }
}

void payload_send(const Payload *payload, Port *port, Letter letter)
{
    letter.list = payload->words.items;
    letter.count = payload->words.count;
    if (payload->text != NULL) {
        letter.text = payload->text->str;
        letter.text_length = payload->text->len;
    }
    port_send(port, &letter);
}

Unpacker unpack_message(const Message *message)
{
    const uint64_t *list = message_list(message);
    return (Unpacker){list, list + message->count, message_text(message)};
}

Unpacker unpack_request(const Message *request)
{
    Unpacker unpacker = unpack_message(request);
    unpacker.next += MESSAGE_BODY(request, Ask)->dead_count;
    return unpacker;
}

uint64_t unpack_word(Unpacker *unpacker)
{
    assert(unpacker->next < unpacker->end);
    return *unpacker->next++;
}

IdList unpack_list(Unpacker *unpacker)
{
    const uint32_t count = (uint32_t)unpack_word(unpacker);
    const IdList list = {.items = (NodeId *)unpacker->next, .count = count};
    unpacker->next += count;
    assert(unpacker->next <= unpacker->end);
    return list;
}

const char *unpack_text(Unpacker *unpacker)
{
    const char *text = unpacker->text;
    unpacker->text += strlen(text) + 1;
    return text;
}

IdList wire_list(const Message *message)
{
    return (IdList){.items = (NodeId *)message_list(message), .count = message->count};
}

IdList wire_dead_nodes(const Message *request)
{
    IdList dead = wire_list(request);
    dead.count = (uint32_t)MESSAGE_BODY(request, Ask)->dead_count;
    return dead;
}

void wire_answer(Port *port, const Message *request, ChordMessage type, const Payload *payload)
{
    payload_send(
        payload != NULL ? payload : &(Payload){0}, port,
        (Letter){.to = request->from, .type = type, WITH_BODY(MESSAGE_BODY(request, Ask)->ticket)});
}
