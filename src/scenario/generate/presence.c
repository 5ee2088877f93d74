#include "scenario/generate/presence.h"

#include "scenario/generate/draws.h"

#include <math.h>

struct Presence {
    const Scenario *scenario;
    double margin;
    double *joined;  /* By position; a join waits for its contact's. */
    GArray *coming;  /* Positions, the next to settle last. */
    GArray *settled; /* Positions; those that have left go when they are drawn. */
};

static const NodeSpec *node_at(const Presence *presence, uint32_t position)
{
    return &g_array_index(presence->scenario->nodes, NodeSpec, position);
}

static uint32_t position_of(const Presence *presence, const NodeSpec *node)
{
    return (uint32_t)(node - node_at(presence, 0));
}

static void find_join_times(Presence *presence, const NodeIndex *index)
{
    g_autofree bool *is_known = g_new0(bool, index->nodes->len);
    g_autoptr(GArray) waiting = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t first = 0; first < index->nodes->len; first++) {
        uint32_t position = first;
        while (!is_known[position] && !node_at(presence, position)->is_founder) {
            g_array_append_val(waiting, position);
            position =
                position_of(presence, node_index_find(index, node_at(presence, position)->contact));
        }
        double time = presence->joined[position];
        for (uint32_t i = waiting->len; i-- > 0;) {
            position = g_array_index(waiting, uint32_t, i);
            time = MAX(time, node_at(presence, position)->start);
            presence->joined[position] = time;
            is_known[position] = true;
        }
        g_array_set_size(waiting, 0);
    }
}

static int latest_first(const void *left, const void *right, void *joined)
{
    const double left_time = ((const double *)joined)[*(const uint32_t *)left];
    const double right_time = ((const double *)joined)[*(const uint32_t *)right];
    return (left_time < right_time) - (left_time > right_time);
}

Presence *presence_new(const Scenario *scenario, const NodeIndex *index, double margin)
{
    Presence *presence = g_new(Presence, 1);
    *presence = (Presence){scenario, margin, g_new0(double, scenario->nodes->len),
                           g_array_new(FALSE, FALSE, sizeof(uint32_t)),
                           g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    find_join_times(presence, index);
    for (uint32_t i = 0; i < scenario->nodes->len; i++) {
        g_array_append_val(presence->coming, i);
    }
    g_array_sort_with_data(presence->coming, latest_first, presence->joined);
    return presence;
}

void presence_free(Presence *presence)
{
    g_free(presence->joined);
    g_array_unref(presence->coming);
    g_array_unref(presence->settled);
    g_free(presence);
}

static double departure(const Presence *presence, uint32_t position)
{
    const double deadline = node_at(presence, position)->deadline;
    return deadline < presence->scenario->horizon ? deadline : INFINITY;
}

static bool has_settled(const Presence *presence, uint32_t position, double time)
{
    return round_time(presence->joined[position] + presence->margin) <= time;
}

bool presence_is_leaving(const Presence *presence, const NodeSpec *node, double time)
{
    return time + presence->margin >= departure(presence, position_of(presence, node));
}

double presence_last_change(const Presence *presence)
{
    double last = 0;
    for (uint32_t i = 0; i < presence->scenario->nodes->len; i++) {
        const double change =
            isinf(departure(presence, i)) ? presence->joined[i] : departure(presence, i);
        if (change <= presence->scenario->horizon) {
            last = MAX(last, change);
        }
    }
    return last;
}

uint32_t presence_count_at(const Presence *presence, double time)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < presence->scenario->nodes->len; i++) {
        count += has_settled(presence, i, time) &&
                 !presence_is_leaving(presence, node_at(presence, i), time);
    }
    return count;
}

const NodeSpec *presence_take(Presence *presence, GRand *random, double time)
{
    for (GArray *coming = presence->coming; coming->len > 0;) {
        const uint32_t next = g_array_index(coming, uint32_t, coming->len - 1);
        if (!has_settled(presence, next, time)) {
            break;
        }
        g_array_append_val(presence->settled, next);
        g_array_set_size(coming, coming->len - 1);
    }
    while (presence->settled->len > 0) {
        const uint32_t position = draw_out(random, presence->settled);
        if (!presence_is_leaving(presence, node_at(presence, position), time)) {
            return node_at(presence, position);
        }
    }
    return NULL;
}

void presence_put_back(Presence *presence, const NodeSpec *node)
{
    const uint32_t position = position_of(presence, node);
    g_array_append_val(presence->settled, position);
}
