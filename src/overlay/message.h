/*
 * What nodes exchange. A payload is a body, a list of numbers and a text. A body is a struct whose
 * fields are all 8 bytes wide, so the bytes that we count are exactly the bytes that we copy.
 */
#pragma once

#include "base/ids.h"

#include <assert.h>
#include <stddef.h>

/* The operation that a message or a timer is charged to. */
typedef uint32_t OperationId;
#define MAINTENANCE UINT32_MAX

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
} Letter;

/* For a Letter's initialiser. */
#define WITH_BODY(value) .body = &(value), .body_size = sizeof(value)
#define WITH_LIST(id_list) .list = (id_list).items, .count = (id_list).count

typedef struct {
    NodeId from;
    NodeId to;
    OperationId cause;
    uint32_t type;
    uint32_t body_words;
    uint32_t count;
    size_t text_length;
    uint64_t words[]; /* The body, the list, then the text and a NUL. */
} Message;

/* Both are freed with g_free. */
Message *message_new(NodeId from, OperationId cause, const Letter *letter);
Message *message_copy(const Message *message);

#define MESSAGE_BODY(message, Type) ((const Type *)message_body((message), sizeof(Type)))
const void *message_body(const Message *message, size_t size);
const uint64_t *message_list(const Message *message);
const char *message_text(const Message *message);

/* 16 of header, 8 for each number, and the length of the text. */
uint64_t message_bytes(const Message *message);

/* The same type and payload for another node. It points into the message. */
Letter message_readdress(const Message *message, NodeId to);

/*
 * A refusal hands the request back whole, so that its sender keeps no copy. `message_unwrap` gives
 * the request as its sender wrote it, `to` being the node that refused; free it with g_free.
 */
Letter message_wrap(const Message *request, uint32_t type, uint64_t (*label)[2]);
Message *message_unwrap(const Message *refusal);
