/* broadcast, offer and search, for any overlay that gives a Coverage. */
#pragma once

#include "node/branches.h"
#include "node/overlay.h"

#define TRAVERSAL_VERBS (KIND_BIT(KIND_BROADCAST) | KIND_BIT(KIND_OFFER) | KIND_BIT(KIND_SEARCH))

/* The timer kind that belongs to traversals. */
#define TRAVERSAL_TIMER UINT32_MAX

/* The option `--broadcast`, for an overlay's table, and its parser. */
#define TRAVERSAL_BROADCAST_OPTION                                                                 \
    {                                                                                              \
        "broadcast", "MODE",                                                                       \
            "plain, or acknowledged, which goes round dead entries (default plain)"                \
    }
bool traversal_parse_broadcast(GHashTable *given, bool *is_acknowledged, GError **error);

void traversal_clear(TraversalState *traversals);

/* Each returns false, having done nothing, for what is not a traversal's. */
bool traversal_start(TraversalState *traversals, Port *port, const Command *command);
bool traversal_receive(TraversalState *traversals, Port *port, const Message *message);
bool traversal_expire(TraversalState *traversals, Port *port, uint32_t kind, uint64_t token);
