#include "chord/messages.h"

#include <string.h>

const ProtocolMessage CHORD_MESSAGE_TYPES[CHORD_TYPE_COUNT] = {
    [CHORD_LOOKUP_ANSWER] = {"lookup_answer", BODY_OF(LookupAnswer),
                             .meaning = "Names the key's owner to the node that asked."},
    [CHORD_NEXT_HOP_ANSWER] = {"next_hop_answer", BODY_OF(NextHopAnswer),
                               .meaning = "Names closer nodes, or the owner."},
    [CHORD_REDIRECT] = {"redirect", BODY_OF(Redirect),
                        .meaning = "The receiver's request belongs with another node."},
    [CHORD_BUSY] = {"busy", BODY_OF(Ack), .meaning = "The sender cannot serve the request yet."},
    [CHORD_WELCOME] = {"welcome", BODY_OF(Welcome), OPTIONAL_FROM(Welcome, legacy),
                       .meaning = "Gives the newcomer its neighbours and its keys."},
    [CHORD_REGISTER_ANSWER] = {"register_answer", BODY_OF(RegisterAnswer)},
    [CHORD_UPDATE_ANSWER] = {"update_answer", BODY_OF(Ack)},
    [CHORD_HANDOVER_ANSWER] = {"handover_answer", BODY_OF(HandoverAnswer)},
    [CHORD_NEIGHBOURS] = {"neighbours", BODY_OF(Neighbours), .meaning = "The answer."},
    [CHORD_PONG] = {"pong", BODY_OF(Ack), .meaning = "It is."},
    [CHORD_STORE_ANSWER] = {"store_answer", BODY_OF(StoreAnswer),
                            OPTIONAL_FROM(StoreAnswer, was_there),
                            .meaning = "The outcome of a put, a get or a delete."},
    [CHORD_SYNC_ANSWER] = {"sync_answer", BODY_OF(SyncAnswer)},
    [CHORD_RESTORE_ANSWER] = {"restore_answer", BODY_OF(RestoreAnswer),
                              OPTIONAL_FROM(RestoreAnswer, link)},
    [CHORD_INTRODUCE_ANSWER] = {"introduce_answer", BODY_OF(IntroduceAnswer),
                                OPTIONAL_FROM(IntroduceAnswer, link),
                                .meaning = "Gives the newcomer any copies that it has missed."},
    [CHORD_NEXT_HOP] = {"next_hop", BODY_OF(Ask), .costs_flops = true,
                        .meaning = "An iterative lookup asks the receiver where to go next."},
    [CHORD_NEXT_HOP_BOTH_WAYS] = {"next_hop_both_ways", BODY_OF(Ask), .costs_flops = true},
    [CHORD_CONFIRM] = {"confirm", BODY_OF(Ask), .costs_flops = true,
                       .meaning = "Checks that the owner is alive and has the key's range."},
    [CHORD_JOIN] = {"join", BODY_OF(Ask),
                    .meaning = "A newcomer asks its successor to take it in."},
    [CHORD_REGISTER] = {"register", BODY_OF(Ask),
                        .meaning = "Tells a node that the sender has it as a finger."},
    [CHORD_UNREGISTER] = {"unregister", BODY_OF(Ask),
                          .meaning = "Tells a node that the sender no longer has it as a finger."},
    [CHORD_UPDATE_FINGERS] =
        {"update_fingers", BODY_OF(UpdateFingers),
         .meaning = "Has the receiver correct the fingers that a join or a departure changed."},
    [CHORD_HANDOVER] = {"handover", BODY_OF(Handover), OPTIONAL_FROM(Handover, legacy),
                        .meaning = "A leaver gives its keys to its successor."},
    [CHORD_GET_NEIGHBOURS] =
        {"get_neighbours", BODY_OF(Ask),
         .meaning = "Stabilisation asks the successor for its predecessor and its successors."},
    [CHORD_PING] = {"ping", BODY_OF(Ask), .meaning = "Checks that a node is alive."},
    [CHORD_PUT] = {"put", BODY_OF(Ask), .costs_flops = true,
                   .meaning = "Has the owner store a value."},
    [CHORD_GET] = {"get", BODY_OF(Ask), .costs_flops = true,
                   .meaning = "Asks the owner for a value."},
    [CHORD_DELETE] = {"delete", BODY_OF(Ask), .costs_flops = true,
                      .meaning = "Has the owner drop a key."},
    [CHORD_REPLICATE] = {"replicate", BODY_OF(Replicate), .costs_flops = true,
                         .meaning = "Gives a successor its copy."},
    [CHORD_SYNC] = {"sync", BODY_OF(Copies), OPTIONAL_FROM(Copies, legacy),
                    .meaning = "Two neighbours whose shared keys differ swap them."},
    [CHORD_RESTORE] = {"restore", BODY_OF(Copies), OPTIONAL_FROM(Copies, legacy),
                       .meaning = "Gives the owner copies that the sender should no longer hold."},
    [CHORD_COPY] = {"copy", BODY_OF(Copies), OPTIONAL_FROM(Copies, legacy),
                    .meaning =
                        "Gives a node the copies of one that is about to drop them, or to leave."},
    [CHORD_INTRODUCE] =
        {"introduce", BODY_OF(Introduce), OPTIONAL_FROM(Introduce, incarnation),
         .meaning = "A newcomer makes itself known to one of the nodes that will copy its keys."},
    [CHORD_REMIND] = {"remind", BODY_OF(Ask)},
    [CHORD_LOOKUP] = {"lookup", BODY_OF(Forward), .costs_flops = true,
                      .meaning =
                          "Passes the key to the closest preceding node that the sender knows."},
    [CHORD_LOOKUP_BOTH_WAYS] =
        {"lookup_both_ways", BODY_OF(Forward), .costs_flops = true,
         .meaning = "Passes the key to the known node that is nearest to it, either way round."},
    [CHORD_LOOKUP_OWNER] = {"lookup_owner", BODY_OF(Forward), .costs_flops = true,
                            .meaning =
                                "The last hop: the sender takes the receiver for the key's owner."},
    [CHORD_LOOKUP_BACK] = {"lookup_back", BODY_OF(LookupAnswer),
                           .meaning = "Carries the answer back along the path of the lookup."},
    [CHORD_UPDATE_CHAIN] = {"update_chain", BODY_OF(UpdateChain)},
    [CHORD_NOTIFY] = {"notify", BODY_OF(Notify), OPTIONAL_FROM(Notify, shared),
                      .meaning = "The sender may be the receiver's predecessor."},
    [CHORD_FAREWELL] = {"farewell", BODY_OF(Farewell),
                        .meaning = "A leaver tells a neighbour who takes its place."},
    [CHORD_NEW_SUCCESSOR] = {"new_successor", BODY_OF(NewSuccessor),
                             .meaning = "Tells a former predecessor who has come between."},
    [CHORD_ELECTION_OUT] = {"election_out", BODY_OF(ElectionOut)},
    [CHORD_ELECTION_IN] = {"election_in", BODY_OF(ElectionIn)},
    [CHORD_COLLECT] = {.name = "collect"}, /* These two are a list of ids. */
    [CHORD_CIRCULATE] = {.name = "circulate"},
    [CHORD_TABLES] = {"tables", BODY_OF(FounderTables), OPTIONAL_FROM(FounderTables, followers)},
    [CHORD_DEAD_ENTRY] = {"dead_entry", BODY_OF(DeadEntry),
                          .meaning = "A node that the receiver named has not answered."},
};

void chord_messages_send_trimmed(Port *port, Letter letter)
{
    const ProtocolMessage *type = &CHORD_MESSAGE_TYPES[letter.type];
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
    port_send(port, &(Letter){message_sender(request), type, WITH_BODY(ack)});
}
