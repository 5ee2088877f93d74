/* Chord's messages: their types and their bodies. */
#pragma once

#include "chord/ring.h"
#include "chord/settings.h"
#include "ringtree/extended/store.h"

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MessageDraft, message_draft_clear)

typedef enum {
    /* Answers. Each body starts with the ticket of its request. */
    CHORD_LOOKUP_ANSWER = FIRST_MESSAGE_TYPE,
    CHORD_NEXT_HOP_ANSWER,
    CHORD_REDIRECT,
    CHORD_BUSY,
    CHORD_WELCOME,
    CHORD_REGISTER_ANSWER,
    CHORD_UPDATE_ANSWER,
    CHORD_HANDOVER_ANSWER,
    CHORD_NEIGHBOURS,
    CHORD_PONG,
    CHORD_STORE_ANSWER,
    CHORD_SYNC_ANSWER,
    CHORD_RESTORE_ANSWER,
    CHORD_INTRODUCE_ANSWER,
    /* Requests. Each body starts with an Ask. */
    CHORD_NEXT_HOP,
    CHORD_NEXT_HOP_BOTH_WAYS,
    CHORD_CONFIRM,
    CHORD_JOIN,
    CHORD_REGISTER,
    CHORD_UNREGISTER,
    CHORD_UPDATE_FINGERS,
    CHORD_HANDOVER,
    CHORD_GET_NEIGHBOURS,
    CHORD_PING,
    CHORD_PUT,
    CHORD_GET,
    CHORD_DELETE,
    CHORD_REPLICATE,
    CHORD_SYNC,
    CHORD_RESTORE,
    CHORD_COPY,
    CHORD_INTRODUCE,
    CHORD_REMIND,
    /* Messages that travel on, or need no answer. */
    CHORD_LOOKUP,
    CHORD_LOOKUP_BOTH_WAYS,
    CHORD_LOOKUP_OWNER,
    CHORD_LOOKUP_BACK,
    CHORD_UPDATE_CHAIN,
    CHORD_NOTIFY,
    CHORD_FAREWELL,
    CHORD_NEW_SUCCESSOR,
    CHORD_ELECTION_OUT,
    CHORD_ELECTION_IN,
    CHORD_COLLECT,
    CHORD_CIRCULATE,
    CHORD_TABLES,
    CHORD_DEAD_ENTRY,
    CHORD_TYPE_COUNT,
} ChordMessage;

extern const ProtocolMessage CHORD_MESSAGE_TYPES[CHORD_TYPE_COUNT];

/* `dead` lists the nodes that the asker has waited for in vain. */
MESSAGE_STRUCT(Ask, (Ticket, ticket), (uint64_t, key), (ListLength, dead));
MESSAGE_STRUCT(Ack, (Ticket, ticket));
MESSAGE_STRUCT(Redirect, (Ticket, ticket), (NodeId, peer));

/* Lookups. To backtrack, a Forward and its answer list the nodes on the way, the asker first. */
MESSAGE_STRUCT(Forward, (Ticket, ticket), (NodeId, asker), (uint64_t, key), (uint64_t, hops));
/* `hops` are those that the asker could not count itself. */
MESSAGE_STRUCT(LookupAnswer, (Ticket, ticket), (NodeId, owner), (NodeId, predecessor),
               (uint64_t, hops));
MESSAGE_STRUCT(NextHopAnswer, (Ticket, ticket), (uint64_t, kind), (NodeId, peer));

/* Joins and departures. `inverse` holds pairs: a node, and the set of its fingers. */
MESSAGE_STRUCT(TablesBody, (ListLength, predecessors), (ListLength, successors),
               (ListLength, fingers), (ListLength, inverse));
/* The `tables` of a bootstrap. */
MESSAGE_STRUCT(FounderTables, (TablesBody, tables), (ListLength, followers));
/* What a node knows of past predecessors: see standbys.h and reunion.h. Left out when empty. */
MESSAGE_STRUCT(Legacy, (ListLength, standbys), (uint64_t, checks_due));
MESSAGE_STRUCT(Welcome, (Ticket, ticket), (uint64_t, epoch), (TablesBody, tables),
               (ListLength, records), (Legacy, legacy));
MESSAGE_STRUCT(Handover, (Ask, ask), (uint64_t, epoch), (TablesBody, tables), (ListLength, records),
               (Legacy, legacy), (uint64_t, predecessor_incarnation));
MESSAGE_STRUCT(HandoverAnswer, (Ticket, ticket), (uint64_t, epoch));
/* The list holds the successors beyond the heir. */
MESSAGE_STRUCT(Farewell, (NodeId, heir));

/* Eager rings: this arc now belongs to this owner. A later epoch overrides an earlier one. */
MESSAGE_STRUCT(Ownership, (Arc, arc), (NodeId, owner), (uint64_t, epoch));
MESSAGE_STRUCT(RegisterAnswer, (Ticket, ticket), (Ownership, ownership));
MESSAGE_STRUCT(UpdateFingers, (Ask, ask), (Ownership, ownership));
/* The list holds the nodes still to visit. */
MESSAGE_STRUCT(UpdateChain, (Ticket, ticket), (NodeId, announcer), (Ownership, ownership));

/* Stabilisation. */
MESSAGE_STRUCT(Neighbours, (Ticket, ticket), (NodeId, predecessor), (ListLength, successors));
MESSAGE_STRUCT(NewSuccessor, (NodeId, successor));
MESSAGE_STRUCT(DeadEntry, (NodeId, entry));
/* The keys that a node and its successor should both hold: those from `after` to the node. */
MESSAGE_STRUCT(SharedKeys, (uint64_t, after), (uint64_t, digest));
/* Only with replicas does it have `shared`, and a list: the sender's first K-1 predecessors. */
MESSAGE_STRUCT(Notify, (uint64_t, is_news), (SharedKeys, shared));

/* Storage. The texts of a get, put or delete are the key's name, then any value. */
MESSAGE_STRUCT(Replicate, (Ask, ask), (RecordBody, record));
/*
 * What a node adds to its answer in a chain (chain.h). All is 0, and left out, in a quiet ring.
 * `is_passing`: it is joining or leaving. `follows_gap`: the chain's last node is not its
 * predecessor.
 */
MESSAGE_STRUCT(Link, (uint64_t, is_passing), (uint64_t, follows_gap), (uint64_t, incarnation),
               (uint64_t, predecessor_incarnation));
/* Only the owner fills in `was_there`, and only for a write with replicas the next two. */
MESSAGE_STRUCT(StoreAnswer, (Ticket, ticket), (uint64_t, was_there), (uint64_t, version),
               (ListLength, successors), (Link, link));
MESSAGE_STRUCT(Copies, (Ask, ask), (ListLength, records), (Legacy, legacy));
MESSAGE_STRUCT(SyncAnswer, (Ticket, ticket), (ListLength, records));
MESSAGE_STRUCT(RestoreAnswer, (Ticket, ticket), (Arc, taken), (Link, link));
MESSAGE_STRUCT(Introduce, (Ask, ask), (uint64_t, incarnation), (uint64_t, wants_all));
MESSAGE_STRUCT(IntroduceAnswer, (Ticket, ticket), (ListLength, records), (Legacy, legacy),
               (Link, link));

/* Elections. They carry their direction, since with two founders the sender does not tell. */
MESSAGE_STRUCT(ElectionIn, (NodeId, candidate), (uint64_t, direction));
MESSAGE_STRUCT(ElectionOut, (ElectionIn, echo), (uint64_t, distance));

/* The body of any request. */
typedef union {
    Ask ask;
    Handover handover;
    UpdateFingers update;
    Replicate replicate;
    Copies copies;
    Introduce introduce;
} Question;

/* Sends a letter without those optional fields at the end of its body that are 0. */
void chord_messages_send_trimmed(Port *port, Letter letter);
/* Answers a request with its ticket alone. */
void chord_messages_ack(Port *port, const Message *request, ChordMessage type);

static inline Ticket ticket_of(const Message *request)
{
    return MESSAGE_BODY(request, Ask)->ticket;
}

static inline uint64_t key_of(const Message *request)
{
    return MESSAGE_BODY(request, Ask)->key;
}
