/* The Paje format: a container for each node, its membership as a state, messages as links. */
#pragma once

#include "scenario/scenario.h"

#include <stdio.h>

/* In the order that marks of the same instant are written. */
typedef enum {
    MARK_OPERATION,
    MARK_MEMBER,
    MARK_SENT,
    MARK_LOST,
    MARK_RECEIVED,
    MARK_LEFT,
    MARK_CRASHED,
} MarkKind;

/* One line of the trace. */
typedef struct {
    double time;
    MarkKind kind;
    uint64_t serial; /* Pairs the two ends of a message. */
    NodeId node;
    const char *name;   /* The message's type or the operation's kind. */
    const char *detail; /* The operation's argument, or NULL. */
} Mark;

/* Orders two `const Mark *`. */
int paje_compare(const void *left, const void *right);

void paje_write_header(FILE *file, const Scenario *scenario);
/* Marks must come in order. The context is the FILE. */
void paje_write_mark(void *context, const void *record);
