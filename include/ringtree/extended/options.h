/* Options that depend on each other, and the three that overlays share. */
#pragma once

#include "ringtree/protocol.h"

/* For `configure`: what the user wrote. */
typedef struct GivenOptions GivenOptions;
bool option_is_given(const GivenOptions *given, const char *name);

/* A sentence for `refuse` or `configure` to return. It lasts until the program ends. */
const char *option_objection(const char *format, ...) __attribute__((format(printf, 1, 2)));

typedef enum {
    BROADCAST_PLAIN,
    BROADCAST_ACKNOWLEDGED,
} BroadcastMode;

/*
 * With `lists_shared_options`, these start the initialisers of options whose values the handlers
 * can read: a double, a uint32_t and a BroadcastMode. Before a run, the simulator fits the first to
 * the platform and the second to --loss, unless the user gave them.
 */
#define TIMEOUT_OPTION(Type, field) SHARED_OPTION("timeout", Type, field)
#define TRIES_OPTION(Type, field) SHARED_OPTION("tries", Type, field)
#define BROADCAST_OPTION(Type, field) SHARED_OPTION("broadcast", Type, field)
#define SHARED_OPTION(word, Type, field)                                                           \
    .name = (word), .type = SETTING_SHARED, .offset = offsetof(Type, field)
