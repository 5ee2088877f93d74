/* Sets of the kinds of operation. */
#pragma once

#include "ringtree/extended/operation.h"

#include <stdbool.h>
#include <stdint.h>

/* The engine injects these, so every overlay has them. */
#define FAULT_VERBS                                                                                \
    (KIND_BIT(KIND_CRASH) | KIND_BIT(KIND_REJOIN) | KIND_BIT(KIND_DISCONNECT) |                    \
     KIND_BIT(KIND_RECONNECT))

static inline bool kind_is_keyed(OperationKind kind)
{
    return kind >= KIND_LOOKUP && kind <= KIND_DELETE;
}

/* From the argument of a broadcast, which may be NULL. */
uint64_t broadcast_bytes(const char *argument);
