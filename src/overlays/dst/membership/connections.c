#include "dst/membership/connections.h"

void connections_send(Step *step, Connections *connections, bool releases)
{
    for (uint32_t i = 0; i < connections->preds.count; i++) {
        const ConnectBody body = {
            {.stage = connections->stage, .new_rep = connections->new_reps.items[i]},
            connections->has_moved};
        const Letter letter = {connections->preds.items[i], DST_CONNECT_SPLIT_GROUPS,
                               WITH_BODY(body)};
        if (releases) {
            step_send(step, &letter);
        } else {
            step_task(step, &letter);
        }
    }
    ids_clear(&connections->preds);
    ids_clear(&connections->new_reps);
}
