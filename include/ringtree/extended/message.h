/* Messages with several lists, texts or optional fields, and messages that are kept or returned. */
#pragma once

#include "ringtree/extended/ids.h"
#include "ringtree/port.h"

/* A field: the length of one part of the list. Parts stand there in the order of their fields. */
typedef uint64_t ListLength;
extern const Field ListLength_fields[];

/* Beside BODY_OF. A body may end before this field or a later one, and then weighs less. */
#define OPTIONAL_FROM(Type, field) .optional_size = (sizeof(Type) - offsetof(Type, field))

/* A list and a text being put together from several parts. All zero is an empty one. */
typedef struct {
    IdList list;
    char *text;
    size_t text_length;
} MessageDraft;

/* For a Letter's initialiser. */
#define WITH_DRAFT(draft)                                                                          \
    WITH_LIST((draft).list), .text = (draft).text, .text_length = (draft).text_length

/* A NUL parts each text from the next. */
void message_draft_text(MessageDraft *draft, const char *text);
void message_draft_clear(MessageDraft *draft);

/* A message to keep, as if it had been sent, and a copy of one. Both are freed with free(). */
Message *message_new(NodeId from, OperationId cause, const Letter *letter);
Message *message_copy(const Message *message);
/* The body of such a message, to change. */
#define MESSAGE_EDIT(message, Type) ((Type *)message_body((message), sizeof(Type)))
/* The same type and payload for another node. It points into the message. */
Letter message_readdress(const Message *message, NodeId to);

NodeId message_receiver(const Message *message);
OperationId message_cause(const Message *message);
size_t message_body_size(const Message *message);
/* The two halves of message_ids. */
const uint64_t *message_list(const Message *message);
uint32_t message_count(const Message *message);
/* Returns the text at `*texts`, which starts as message_text, and moves on to the next. */
const char *message_next_text(const char **texts);

/* For a body with optional fields: whether one is there, and a copy with 0 for those that are not.
 */
#define MESSAGE_HAS(message, Type, field) (offsetof(Type, field) < message_body_size(message))
#define MESSAGE_READ(message, Type) (*(Type *)message_read((message), &(Type){0}, sizeof(Type)))
void *message_read(const Message *message, void *zeroed, size_t size);

/*
 * Views into the list, not to be changed or freed: the part that a ListLength field measures, and
 * what follows the last part.
 */
#define MESSAGE_PART(message, Type, field)                                                         \
    message_part((message), Type##_fields, offsetof(Type, field))
#define MESSAGE_REST(message, Type) message_part((message), Type##_fields, sizeof(Type))
IdList message_part(const Message *message, const Field *fields, size_t offset);

/*
 * `gone` hands a message back whole, so that its sender keeps no copy. It is the one type of the
 * simulator's that an overlay may send, and that reaches its `receive`. It may name the node that
 * took the sender's place.
 */
enum {
    MESSAGE_GONE = 4
};
MESSAGE_STRUCT(Wrapper, (uint64_t, type), (uint64_t, body_words));
MESSAGE_STRUCT(Gone, (Wrapper, wrapper), (NodeId, heir));
/* A `gone` for the request's sender. It points into the request and the wrapper. */
Letter message_wrap(const Message *request, Wrapper *wrapper);
/* The request as its sender wrote it, to the node that refused. It is freed with free(). */
Message *message_unwrap(const Message *gone);
