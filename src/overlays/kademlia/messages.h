/* The paper's four requests with their answers (section 2.3), and two notices. */
#pragma once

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
    KADEMLIA_TYPE_END,
} KademliaType;

/* Starts every body. A node that is leaving still answers, but must not be counted on. */
MESSAGE_STRUCT(Header, (Ticket, ticket), (uint64_t, is_leaving));
/* For a value, the text is the key's name. Both answers list the closest contacts. */
MESSAGE_STRUCT(FindBody, (Header, header), (uint64_t, target));
/* Version 0 stands for no record. */
MESSAGE_STRUCT(ValueBody, (Header, header), (RecordBody, record));
/* The receiver passes it on to its buckets below `scope`. */
MESSAGE_STRUCT(AnnounceBody, (Header, header), (NodeId, newcomer), (uint64_t, scope));
