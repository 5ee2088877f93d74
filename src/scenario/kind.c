#include "scenario/kind.h"

#include <stdlib.h>

const char *kind_name(OperationKind kind)
{
    static const char *const names[KIND_COUNT] = {
        [KIND_BOOTSTRAP] = "bootstrap",
        [KIND_JOIN] = "join",
        [KIND_LEAVE] = "leave",
        [KIND_CRASH] = "crash",
        [KIND_LOOKUP] = "lookup",
        [KIND_PUT] = "put",
        [KIND_GET] = "get",
        [KIND_DELETE] = "delete",
        [KIND_BROADCAST] = "broadcast",
        [KIND_OFFER] = "offer",
        [KIND_SEARCH] = "search",
        [KIND_REJOIN] = "rejoin",
        [KIND_DISCONNECT] = "disconnect",
        [KIND_RECONNECT] = "reconnect",
    };
    return names[kind];
}

uint64_t broadcast_bytes(const char *argument)
{
    return argument != NULL ? strtoull(argument, NULL, 10) : 0;
}
