/* The inside of a message, and the types of message that are the simulator's own. */
#pragma once

#include "ringtree/extended/broadcast.h"
#include "ringtree/extended/request.h"
#include "ringtree/protocol.h"

#include <assert.h>
#include <glib.h>
#include <stdio.h>

struct Message {
    NodeId from;
    NodeId to;
    OperationId cause;
    uint32_t type;
    uint32_t body_words;
    uint32_t count;
    size_t text_length;
    Ticket receipt;   /* Of request_ask_receipt, or NO_TICKET. */
    uint64_t words[]; /* The body, the list, then the text and a NUL. */
};

/* As message_new, in the caller's storage of that size. */
size_t message_size_for(const Letter *letter);
Message *message_write(void *storage, NodeId from, OperationId cause, const Letter *letter);

/* Whether the letter's body has a size that its type allows. */
static inline bool message_fits(const ProtocolMessage *type, const Letter *letter)
{
    return type->fields == NULL || (letter->body_size <= type->body_size &&
                                    letter->body_size >= type->body_size - type->optional_size);
}

/* Writes " name=value" for each field, then the list after a bar. */
void message_print(const Message *message, const ProtocolMessage *type, FILE *file);

enum {
    MESSAGE_HEADER_BYTES = 16
};

/* What is counted of a message. */
typedef struct {
    uint64_t own; /* The header, 8 for each number, and the length of the text. */
    uint64_t payload;
} MessageSize;

MessageSize message_size(const Message *message, const ProtocolMessage *type);

enum {
    MESSAGE_BROADCAST,
    MESSAGE_SEARCH,
    MESSAGE_NOT_FOUND,
    MESSAGE_FOUND,
    MESSAGE_RECEIPT = MESSAGE_GONE + 1,
    MESSAGE_DETOUR,
    MESSAGE_DETOUR_ANSWER,
};

/* Those that are not in use have no name. */
extern const ProtocolMessage SHARED_MESSAGES[FIRST_MESSAGE_TYPE];

MESSAGE_STRUCT(BroadcastBody, (uint64_t, scope), (uint64_t, hops), (uint64_t, payload));
/* The text is the service. `round` also counts the attempts at that round. */
MESSAGE_STRUCT(SearchBody, (NodeId, asker), (uint64_t, round), (uint64_t, scope), (uint64_t, hops));
MESSAGE_STRUCT(NotFoundBody, (uint64_t, round), (uint64_t, is_unfinished));
MESSAGE_STRUCT(ReceiptBody, (Ticket, ticket), (uint64_t, is_refused));
/* The list is the nodes that have been tried. */
MESSAGE_STRUCT(DetourBody, (Ticket, ticket), (uint64_t, scope), (uint64_t, place));
MESSAGE_STRUCT(DetourAnswerBody, (Ticket, ticket), (uint64_t, kind), (NodeId, peer));
