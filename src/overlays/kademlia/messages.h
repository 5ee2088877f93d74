/* The paper's four requests with their answers (section 2.3), and those of joins and departures. */
#pragma once

#include <ringtree/extended/message.h>
#include <ringtree/protocol.h>

typedef enum {
    KADEMLIA_PING = FIRST_MESSAGE_TYPE,
    KADEMLIA_PONG,
    KADEMLIA_FIND_NODE,
    KADEMLIA_NODES,
    KADEMLIA_FIND_VALUE,
    KADEMLIA_VALUE,
    KADEMLIA_STORE,
    KADEMLIA_STORED,
    KADEMLIA_ANNOUNCE,
    KADEMLIA_GOODBYE,
    KADEMLIA_ASK_TURN,
    KADEMLIA_TURN,
    KADEMLIA_INTRODUCE,
    KADEMLIA_WELCOME,
    KADEMLIA_TYPE_END,
} KademliaType;

/* Every node answers, but only a member counts among the closest, or as a copy of a value. */
typedef enum {
    STATUS_MEMBER,
    STATUS_LEAVING,
    STATUS_WAITING,     /* A newcomer before its turn, */
    STATUS_INTRODUCING, /* and during it. */
} NodeStatus;

/* Starts every body. */
MESSAGE_STRUCT(Header, (Ticket, ticket), (uint64_t, status));
/* For a value, the text is the key's name. Both answers list the closest nodes, as `stored` does.
 */
MESSAGE_STRUCT(FindBody, (Header, header), (uint64_t, target));
/* Version 0 stands for no record. */
MESSAGE_STRUCT(ValueBody, (Header, header), (RecordBody, record));
MESSAGE_STRUCT(TurnBody, (Header, header), (uint64_t, is_granted));
/* The rest of the list, and the text, are records. */
MESSAGE_STRUCT(WelcomeBody, (Header, header), (ListLength, nodes));
