/* All that decides one run of the explorer, as data and as text. docs/faults.md gives the format.
 */
#pragma once

#include "net/memory/memory.h"

enum {
    MOST_INJECTIONS = 64
};

/* The deadline of a node that stays. */
#define NO_DEADLINE 1e12

typedef struct {
    const Protocol *protocol;
    GHashTable *options; /* From settings_given_new. Copies share it. */
    uint64_t seed;       /* Of delays, losses and the nodes' own draws. */
    Scenario *scenario;
    GArray *injections;
} Schedule;

Schedule *schedule_new(const Protocol *protocol, uint64_t seed);
Schedule *schedule_copy(const Schedule *schedule);
void schedule_free(Schedule *schedule);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Schedule, schedule_free)

static inline NodeSpec *schedule_node(const Schedule *schedule, uint32_t index)
{
    return &g_array_index(schedule->scenario->nodes, NodeSpec, index);
}

static inline EventSpec *schedule_event(const Schedule *schedule, uint32_t index)
{
    return &g_array_index(schedule->scenario->events, EventSpec, index);
}

static inline Injection *schedule_injection(const Schedule *schedule, uint32_t index)
{
    return &g_array_index(schedule->injections, Injection, index);
}

/* Puts events and injections in the order of time, which changes no run. */
void schedule_sort(Schedule *schedule);
/* The time of its last step. Steady loss has no end, and counts from its start. */
double schedule_last_seconds(const Schedule *schedule);

char *schedule_format(const Schedule *schedule);
typedef const Protocol *(*ProtocolFinder)(const char *name, GError **error);
/* `text` comes from text_read. */
Schedule *schedule_parse(const char *path, const char *text, ProtocolFinder find, GError **error);
