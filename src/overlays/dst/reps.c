#include "dst/reps.h"

#include "ringtree/extended/random.h"

static NodeId nearest(const Step *step, NodeId client, const NodeId *candidates, uint32_t count)
{
    assert(candidates != NULL);
    /* Starting anywhere spreads the load where latencies are equal. */
    const uint32_t first = random_below(port_random(step->port), count);
    NodeId best = candidates[first];
    double shortest = port_latency(step->port, client, best);
    for (uint32_t i = 1; i < count; i++) {
        const NodeId candidate = candidates[(first + i) % count];
        const double latency = port_latency(step->port, client, candidate);
        if (latency < shortest) {
            shortest = latency;
            best = candidate;
        }
    }
    return best;
}

static NodeId choose_by_policy(const Step *step, NodeId client, const NodeId *candidates,
                               uint32_t count)
{
    switch (step->node->settings->reps) {
    case REPS_NEAREST:
        return nearest(step, client, candidates, count);
    case REPS_RANDOM:
        return candidates[random_below(port_random(step->port), count)];
    default:
        return candidates[step->node->turn++ % count];
    }
}

bool reps_choose_from_site(const Step *step, NodeId client, const NodeId *candidates,
                           uint32_t count, NodeId *chosen)
{
    IdList fellows = {0};
    for (uint32_t i = 0; i < count; i++) {
        if (port_site(step->port, candidates[i]) == port_site(step->port, client)) {
            ids_append(&fellows, candidates[i]);
        }
    }
    const bool has_one = fellows.count > 0;
    if (has_one) {
        *chosen = choose_by_policy(step, client, fellows.items, fellows.count);
    }
    ids_clear(&fellows);
    return has_one;
}

NodeId reps_choose(const Step *step, NodeId client, const NodeId *candidates, uint32_t count)
{
    NodeId chosen = 0;
    return step->node->settings->follows_sites &&
                   reps_choose_from_site(step, client, candidates, count, &chosen)
               ? chosen
               : choose_by_policy(step, client, candidates, count);
}

/* The members of this node's child at that stage that are in its table. */
static IdList known_in_child(const Table *table, uint32_t stage)
{
    IdList known = {0};
    for (uint32_t below = 0; below < stage; below++) {
        ids_extend(&known, table_row(table, below));
    }
    return known;
}

static NodeId nearest_known(const Step *step, NodeId client, uint32_t stage)
{
    IdList known = known_in_child(step->table, stage);
    const NodeId best = nearest(step, client, known.items, known.count);
    ids_clear(&known);
    return best;
}

static bool find_fellow_of_stranger(const Step *step, NodeId client, uint32_t stage, NodeId *fellow)
{
    if (port_site(step->port, client) == port_site(step->port, step->table->self)) {
        return false;
    }
    IdList known = known_in_child(step->table, stage);
    const bool has_one = reps_choose_from_site(step, client, known.items, known.count, fellow);
    ids_clear(&known);
    return has_one;
}

/* On average a node has as many predecessors at a stage as it has representatives there. */
static NodeId lightly_used(const Step *step, uint32_t stage)
{
    const Table *table = step->table;
    const IdList *brothers = table_preds(table, 0);
    if (brothers->count == 0 || table_preds(table, stage)->count < table_get_size(table, stage)) {
        return table->self;
    }
    return reps_choose(step, table->self, brothers->items, brothers->count);
}

NodeId reps_delegate(const Step *step, NodeId client, uint32_t stage)
{
    const IdList *group = table_row(step->table, 0);
    NodeId fellow = 0;
    if (step->node->settings->follows_sites &&
        find_fellow_of_stranger(step, client, stage, &fellow)) {
        return fellow;
    }
    switch (step->node->settings->reps) {
    case REPS_NEAREST:
        return nearest_known(step, client, stage);
    case REPS_RANDOM:
        return reps_choose(step, client, group->items, group->count);
    default:
        return lightly_used(step, stage);
    }
}

bool reps_find_informant(const Table *table, uint32_t stage, const IdList *tried, NodeId *informant)
{
    /* Near brothers come last, since they tend to share this node's representatives. */
    for (uint32_t below = stage + 1; below-- > 0;) {
        const IdList *const lists[] = {table_preds(table, below), table_row(table, below)};
        for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
            for (uint32_t j = 0; j < lists[i]->count; j++) {
                *informant = lists[i]->items[j];
                if (*informant != table->self && !ids_contain(tried, *informant)) {
                    return true;
                }
            }
        }
    }
    return false;
}
