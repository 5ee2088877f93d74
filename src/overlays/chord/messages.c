#include "chord/messages.h"

#include <string.h>

const MessageType CHORD_MESSAGE_TYPES[CHORD_TYPE_COUNT] = {
    TRAVERSAL_MESSAGE_TYPES,
    [CHORD_LOOKUP_ANSWER] = {"lookup_answer", BODY_OF(LookupAnswer)},
    [CHORD_NEXT_HOP_ANSWER] = {"next_hop_answer", BODY_OF(NextHopAnswer)},
    [CHORD_REDIRECT] = {"redirect", BODY_OF(Redirect)},
    [CHORD_BUSY] = {"busy", BODY_OF(Ack)},
    [CHORD_WELCOME] = {"welcome", BODY_OF(Welcome), OPTIONAL_FROM(Welcome, legacy)},
    [CHORD_REGISTER_ANSWER] = {"register_answer", BODY_OF(RegisterAnswer)},
    [CHORD_UPDATE_ANSWER] = {"update_answer", BODY_OF(Ack)},
    [CHORD_HANDOVER_ANSWER] = {"handover_answer", BODY_OF(HandoverAnswer)},
    [CHORD_NEIGHBOURS] = {"neighbours", BODY_OF(Neighbours)},
    [CHORD_PONG] = {"pong", BODY_OF(Ack)},
    [CHORD_STORE_ANSWER] = {"store_answer", BODY_OF(StoreAnswer),
                            OPTIONAL_FROM(StoreAnswer, was_there)},
    [CHORD_SYNC_ANSWER] = {"sync_answer", BODY_OF(SyncAnswer)},
    [CHORD_RESTORE_ANSWER] = {"restore_answer", BODY_OF(RestoreAnswer),
                              OPTIONAL_FROM(RestoreAnswer, link)},
    [CHORD_INTRODUCE_ANSWER] = {"introduce_answer", BODY_OF(IntroduceAnswer),
                                OPTIONAL_FROM(IntroduceAnswer, link)},
    [CHORD_NEXT_HOP] = {"next_hop", true, BODY_OF(Ask)},
    [CHORD_NEXT_HOP_BOTH_WAYS] = {"next_hop_both_ways", true, BODY_OF(Ask)},
    [CHORD_CONFIRM] = {"confirm", true, BODY_OF(Ask)},
    [CHORD_JOIN] = {"join", BODY_OF(Ask)},
    [CHORD_REGISTER] = {"register", BODY_OF(Ask)},
    [CHORD_UNREGISTER] = {"unregister", BODY_OF(Ask)},
    [CHORD_UPDATE_FINGERS] = {"update_fingers", BODY_OF(UpdateFingers)},
    [CHORD_HANDOVER] = {"handover", BODY_OF(Handover), OPTIONAL_FROM(Handover, legacy)},
    [CHORD_GET_NEIGHBOURS] = {"get_neighbours", BODY_OF(Ask)},
    [CHORD_PING] = {"ping", BODY_OF(Ask)},
    [CHORD_PUT] = {"put", true, BODY_OF(Ask)},
    [CHORD_GET] = {"get", true, BODY_OF(Ask)},
    [CHORD_DELETE] = {"delete", true, BODY_OF(Ask)},
    [CHORD_REPLICATE] = {"replicate", true, BODY_OF(Replicate)},
    [CHORD_SYNC] = {"sync", BODY_OF(Copies), OPTIONAL_FROM(Copies, legacy)},
    [CHORD_RESTORE] = {"restore", BODY_OF(Copies), OPTIONAL_FROM(Copies, legacy)},
    [CHORD_COPY] = {"copy", BODY_OF(Copies), OPTIONAL_FROM(Copies, legacy)},
    [CHORD_INTRODUCE] = {"introduce", BODY_OF(Introduce), OPTIONAL_FROM(Introduce, incarnation)},
    [CHORD_REMIND] = {"remind", BODY_OF(Ask)},
    [CHORD_LOOKUP] = {"lookup", true, BODY_OF(Forward)},
    [CHORD_LOOKUP_BOTH_WAYS] = {"lookup_both_ways", true, BODY_OF(Forward)},
    [CHORD_LOOKUP_OWNER] = {"lookup_owner", true, BODY_OF(Forward)},
    [CHORD_LOOKUP_BACK] = {"lookup_back", BODY_OF(LookupAnswer)},
    [CHORD_UPDATE_CHAIN] = {"update_chain", BODY_OF(UpdateChain)},
    [CHORD_NOTIFY] = {"notify", BODY_OF(Notify), OPTIONAL_FROM(Notify, shared)},
    [CHORD_FAREWELL] = {"farewell", BODY_OF(Farewell)},
    [CHORD_NEW_SUCCESSOR] = {"new_successor", BODY_OF(NewSuccessor)},
    [CHORD_ELECTION_OUT] = {"election_out", BODY_OF(ElectionOut)},
    [CHORD_ELECTION_IN] = {"election_in", BODY_OF(ElectionIn)},
    [CHORD_COLLECT] = {.name = "collect"}, /* These two are a list of ids. */
    [CHORD_CIRCULATE] = {.name = "circulate"},
    [CHORD_TABLES] = {"tables", BODY_OF(FounderTables), OPTIONAL_FROM(FounderTables, followers)},
    [CHORD_DEAD_ENTRY] = {"dead_entry", BODY_OF(DeadEntry)},
};

void chord_messages_send_trimmed(Port *port, Letter letter)
{
    const MessageType *type = &CHORD_MESSAGE_TYPES[letter.type];
    while (letter.body_size > type->body_size - type->optional_size) {
        uint64_t last = 0;
        memcpy(&last, (const char *)letter.body + letter.body_size - sizeof(last), sizeof(last));
        if (last != 0) {
            break;
        }
        letter.body_size -= sizeof(last);
    }
    port_send(port, &letter);
}

void chord_messages_ack(Port *port, const Message *request, ChordMessage type)
{
    const Ack ack = {ticket_of(request)};
    port_send(port, &(Letter){request->from, type, WITH_BODY(ack)});
}
