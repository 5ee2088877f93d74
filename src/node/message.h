/* The inside of a message, and what only the overlays of this program do with one. */
#pragma once

#include "base/ids.h"
#include "ringtree/port.h"

#include <assert.h>
#include <glib.h>
#include <stdio.h>

/* A field: the length of one part of the list. Parts stand there in the order of their fields. */
typedef uint64_t ListLength;
extern const Field ListLength_fields[];

/* One kind of message of an overlay. */
typedef struct {
    const char *name;
    bool costs_flops;    /* Handling it takes --flops of its host's time. */
    const Field *fields; /* These two come from BODY_OF. Every send is checked against them. */
    size_t body_size;
    const char *phase;    /* Optional. The part of an operation that it belongs to, for charts. */
    size_t optional_size; /* From OPTIONAL_FROM. */
} MessageType;

/* Beside BODY_OF. A body may end before this field or a later one, and then weighs less. */
#define OPTIONAL_FROM(Type, field) .optional_size = (sizeof(Type) - offsetof(Type, field))

/* Like MAINTENANCE, a cause that is no operation: mending what periodic work finds broken. */
#define REPAIR (UINT32_MAX - 1)

static inline bool is_background(OperationId cause)
{
    return cause >= REPAIR;
}

/* For a Letter's initialiser. */
#define WITH_DRAFT(draft)                                                                          \
    WITH_LIST((draft).list), .text = (draft).text != NULL ? (draft).text->str : NULL,              \
                             .text_length = (draft).text != NULL ? (draft).text->len : 0

/* Whether the letter's body has a size that its type allows. */
static inline bool message_fits(const MessageType *type, const Letter *letter)
{
    return type->fields == NULL || (letter->body_size <= type->body_size &&
                                    letter->body_size >= type->body_size - type->optional_size);
}

/* A list and a text being put together from several parts. All zero is an empty one. */
typedef struct {
    IdList list;
    GString *text;
} MessageDraft;

/* A NUL parts each text from the next. */
void message_draft_text(MessageDraft *draft, const char *text);
void message_draft_clear(MessageDraft *draft);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MessageDraft, message_draft_clear)

struct Message {
    NodeId from;
    NodeId to;
    OperationId cause;
    uint32_t type;
    uint32_t body_words;
    uint32_t count;
    size_t text_length;
    Ticket receipt;   /* In the header: see node/delivery.h. */
    uint64_t words[]; /* The body, the list, then the text and a NUL. */
};

/* Both are freed with g_free. */
Message *message_new(NodeId from, OperationId cause, const Letter *letter);
Message *message_copy(const Message *message);
/* As message_new, in the caller's storage of that size. */
size_t message_size_for(const Letter *letter);
Message *message_write(void *storage, NodeId from, OperationId cause, const Letter *letter);

const uint64_t *message_list(const Message *message);
/* Returns the text at `*texts`, which starts as message_text, and moves on to the next. */
const char *message_next_text(const char **texts);

/* For a body with optional fields: whether one is there, and a copy with 0 for those that are not.
 */
#define MESSAGE_HAS(message, Type, field)                                                          \
    (offsetof(Type, field) < (message)->body_words * sizeof(uint64_t))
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

/* Writes " name=value" for each field, then the list after a bar. */
void message_print(const Message *message, const MessageType *type, FILE *file);

enum {
    MESSAGE_HEADER_BYTES = 16
};

/* The header, 8 for each number, and the length of the text. */
uint64_t message_bytes(const Message *message);

/* The same type and payload for another node. It points into the message. */
Letter message_readdress(const Message *message, NodeId to);

/*
 * A refusal hands the request back whole, so that its sender keeps no copy. `message_unwrap` gives
 * the request as its sender wrote it, `to` being the node that refused; free it with g_free.
 */
MESSAGE_STRUCT(Wrapper, (uint64_t, type), (uint64_t, body_words));
/* The refusal of a node that has left. It may name the node that took its place. */
MESSAGE_STRUCT(Gone, (Wrapper, wrapper), (NodeId, heir));
Letter message_wrap(const Message *request, uint32_t type, Wrapper *wrapper);
Message *message_unwrap(const Message *refusal);
