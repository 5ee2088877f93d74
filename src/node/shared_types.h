/* The message types that all overlays share. An overlay's own are numbered from the count. */
#pragma once

#include "node/message.h"

typedef enum {
    MESSAGE_BROADCAST,
    MESSAGE_SEARCH,
    MESSAGE_NOT_FOUND,
    MESSAGE_FOUND,
    MESSAGE_GONE,
    MESSAGE_RECEIPT,
    MESSAGE_DETOUR,
    MESSAGE_DETOUR_ANSWER,
    TRAVERSAL_TYPE_COUNT,
} TraversalType;

MESSAGE_STRUCT(BroadcastBody, (uint64_t, scope), (uint64_t, hops));
/* The text is the service. `round` also counts the attempts at that round. */
MESSAGE_STRUCT(SearchBody, (NodeId, asker), (uint64_t, round), (uint64_t, scope), (uint64_t, hops));
MESSAGE_STRUCT(NotFoundBody, (uint64_t, round), (uint64_t, is_unfinished));
MESSAGE_STRUCT(ReceiptBody, (Ticket, ticket), (uint64_t, is_refused));
/* The list is the nodes that have been tried. */
MESSAGE_STRUCT(DetourBody, (Ticket, ticket), (uint64_t, scope), (uint64_t, place));
MESSAGE_STRUCT(DetourAnswerBody, (Ticket, ticket), (uint64_t, kind), (NodeId, peer));

#define TRAVERSAL_MESSAGE_TYPES                                                                    \
    [MESSAGE_BROADCAST] = {"broadcast", true, BODY_OF(BroadcastBody)},                             \
    [MESSAGE_SEARCH] = {"search", true, BODY_OF(SearchBody)},                                      \
    [MESSAGE_NOT_FOUND] = {"not_found", BODY_OF(NotFoundBody)},                                    \
    [MESSAGE_FOUND] = {.name = "found"},                                                           \
    [MESSAGE_GONE] = {"gone", BODY_OF(Gone), OPTIONAL_FROM(Gone, heir)},                           \
    [MESSAGE_RECEIPT] = {"receipt", BODY_OF(ReceiptBody)},                                         \
    [MESSAGE_DETOUR] = {"detour", BODY_OF(DetourBody)},                                            \
    [MESSAGE_DETOUR_ANSWER] = {"detour_answer", BODY_OF(DetourAnswerBody)}
