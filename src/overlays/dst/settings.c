#include "dst/settings.h"

const ProtocolCounter DST_TALLIES[] = {
    [TALLY_SPLITS] = {"splits", .kinds = KIND_BIT(KIND_JOIN)},
    [TALLY_MERGES] = {"merges", .kinds = KIND_BIT(KIND_LEAVE)},
    [TALLY_TRANSFERS] = {"transfers", .kinds = KIND_BIT(KIND_LEAVE)},
    {0},
};

const char *dst_refuse_bounds(const void *data)
{
    const DstSettings *settings = data;
    return settings->most / 2 < settings->least
               ? option_objection("--bounds '%u,%u' are illegal; write two whole numbers A,B with "
                                  "A >= 2 and B >= 2A, such as 2,4",
                                  settings->least, settings->most)
               : NULL;
}

bool dst_has_timeouts(const void *data)
{
    const DstSettings *settings = data;
    return settings->repair_seconds > 0 || settings->broadcast == BROADCAST_ACKNOWLEDGED;
}
