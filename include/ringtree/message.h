/* What nodes exchange. A payload is a typed body, a list of numbers and a text. */
#pragma once

#include "ringtree/fields.h"

/* A message to send. The port copies it. */
typedef struct {
    NodeId to;
    uint32_t type;
    const void *body;
    size_t body_size;
    const uint64_t *list;
    uint32_t count;
    const char *text; /* May hold NUL bytes. */
    size_t text_length;
    Ticket receipt; /* The simulator's own: an overlay leaves it 0. */
} Letter;

/* For a Letter's initialiser. */
#define WITH_BODY(value) .body = &(value), .body_size = sizeof(value)
#define WITH_LIST(id_list) .list = (id_list).items, .count = (id_list).count

/* A message that has arrived. It lasts until its handler returns. */
typedef struct Message Message;

NodeId message_sender(const Message *message);
uint32_t message_type(const Message *message);
#define MESSAGE_BODY(message, Type) ((const Type *)message_body((message), sizeof(Type)))
const void *message_body(const Message *message, size_t size);
/* A view of the list, not to be changed or freed. */
IdList message_ids(const Message *message);
/* Ends with a NUL, and is empty if none was sent. */
const char *message_text(const Message *message);
