/*
 * Typed message bodies. One declaration gives the struct and the names of its fields:
 *
 *     MESSAGE_STRUCT(Welcome, (Ticket, ticket), (NodeId, predecessor));
 *
 * A field is a uint64_t, a NodeId, a Ticket or another such struct, and there are up to eight. All
 * are made of 8-byte words, so the bytes that we count are exactly the bytes that we copy.
 */
#pragma once

#include "ringtree/ids.h"

#include <stddef.h>

/* Matches an answer with its request. */
typedef uint64_t Ticket;

typedef struct Field Field;
struct Field {
    const char *name;    /* NULL ends an array. */
    const Field *nested; /* NULL for a plain word. */
};

/* The names are pasted together from a field's type. */
#define uint64_t_fields NULL
#define NodeId_fields NULL
#define Ticket_fields NULL

#define MESSAGE_STRUCT(Type, ...)                                                                  \
    typedef struct {                                                                               \
        FIELDS_EACH(FIELD_MEMBER, __VA_ARGS__)                                                     \
    } Type;                                                                                        \
    static const Field Type##_fields[]                                                             \
        __attribute__((unused)) = {FIELDS_EACH(FIELD_ENTRY, __VA_ARGS__){NULL, NULL}}

/* For the initialiser of a type of message. Every send is checked against it. */
#define BODY_OF(Type) .fields = Type##_fields, .body_size = sizeof(Type)

#define FIELD_MEMBER(Type, name) Type name;
#define FIELD_ENTRY(Type, name) {#name, Type##_fields},

#define FIELDS_1(apply, field) apply field
#define FIELDS_2(apply, field, ...) apply field FIELDS_1(apply, __VA_ARGS__)
#define FIELDS_3(apply, field, ...) apply field FIELDS_2(apply, __VA_ARGS__)
#define FIELDS_4(apply, field, ...) apply field FIELDS_3(apply, __VA_ARGS__)
#define FIELDS_5(apply, field, ...) apply field FIELDS_4(apply, __VA_ARGS__)
#define FIELDS_6(apply, field, ...) apply field FIELDS_5(apply, __VA_ARGS__)
#define FIELDS_7(apply, field, ...) apply field FIELDS_6(apply, __VA_ARGS__)
#define FIELDS_8(apply, field, ...) apply field FIELDS_7(apply, __VA_ARGS__)
#define FIELDS_PICK(a, b, c, d, e, f, g, h, chosen, ...) chosen
#define FIELDS_EACH(apply, ...)                                                                    \
    FIELDS_PICK(__VA_ARGS__, FIELDS_8, FIELDS_7, FIELDS_6, FIELDS_5, FIELDS_4, FIELDS_3, FIELDS_2, \
                FIELDS_1, none)                                                                    \
    (apply, __VA_ARGS__)
