#include "cli/run_memory.h"

#include "base/heap.h"
#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

/* On the low side of what runs were measured to take, so that no run that fits is refused. */
static const double BASE_BYTES = 15e6;
static const double LISTED_NODE_BYTES = 300;
static const double LIVE_NODE_BYTES = 400;
static const double ACTOR_BYTES = 15.6e3;
static const double HOST_BYTES = 2.9e3;
static const double EVENT_BYTES = 150;
static const double DELIVERY_BYTES = 8;

/* The number after the label, or INFINITY where there is none: "max", or no such file. */
static double read_number(const char *path, const char *label)
{
    g_autofree char *text = NULL;
    const char *place = g_file_get_contents(path, &text, NULL, NULL) ? strstr(text, label) : NULL;
    if (place == NULL) {
        return INFINITY;
    }
    place += strlen(label);
    char *end = NULL;
    const double number = g_ascii_strtod(place, &end);
    return end == place ? INFINITY : number;
}

/* Containers and Slurm set their limit on our control group or on one above it. */
static double group_limit(const char *groups, const char *label, const char *root, const char *name)
{
    const char *line = strstr(groups, label);
    const char *start = line != NULL ? line + strlen(label) : "";
    g_autofree char *group = g_strndup(start, strcspn(start, "\n"));
    double limit = INFINITY;
    for (char *end = group + strlen(group); end != NULL; end = strrchr(group, '/')) {
        *end = '\0';
        g_autofree char *path = g_build_filename(root, group, name, NULL);
        limit = fmin(limit, read_number(path, ""));
    }
    return limit;
}

static double process_limit(int resource)
{
    struct rlimit limit;
    return getrlimit((unsigned)resource, &limit) == 0 ? (double)limit.rlim_cur : INFINITY;
}

static double available_bytes(void)
{
    double bytes = 1024 * (read_number("/proc/meminfo", "MemAvailable:") +
                           read_number("/proc/meminfo", "SwapFree:"));
    g_autofree char *groups = NULL;
    if (g_file_get_contents("/proc/self/cgroup", &groups, NULL, NULL)) {
        bytes = fmin(bytes, group_limit(groups, "0::", "/sys/fs/cgroup", "memory.max"));
        bytes = fmin(bytes, group_limit(groups, ":memory:", "/sys/fs/cgroup/memory",
                                        "memory.limit_in_bytes"));
    }
    return fmin(bytes, fmin(process_limit(RLIMIT_AS), process_limit(RLIMIT_DATA)));
}

/* These are all alive at once, whatever the others do. */
static uint32_t count_final_nodes(const Scenario *scenario)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < scenario->nodes->len; i++) {
        const NodeSpec *node = &g_array_index(scenario->nodes, NodeSpec, i);
        count += node->start <= scenario->horizon && node->deadline >= scenario->horizon;
    }
    return count;
}

static uint32_t count_measured_broadcasts(const Scenario *scenario, double from_seconds)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < scenario->events->len; i++) {
        const EventSpec *event = &g_array_index(scenario->events, EventSpec, i);
        count += event->kind == KIND_BROADCAST && event->time >= from_seconds &&
                 event->time <= scenario->horizon;
    }
    return count;
}

bool run_memory_check(const Platform *platform, const RunOptions *options, const Scenario *scenario,
                      GError **error)
{
    const Topology *topology = platform->topology;
    const double for_platform = HOST_BYTES * topology->hosts->len + (double)topology->table_bytes;
    const uint32_t alive = count_final_nodes(scenario);
    const double for_actors = options->network == NETWORK_SIMGRID ? ACTOR_BYTES * alive : 0;
    const double for_nodes = for_actors + LIVE_NODE_BYTES * alive +
                             LISTED_NODE_BYTES * scenario->nodes->len +
                             EVENT_BYTES * scenario->events->len;
    const double for_delays =
        DELIVERY_BYTES * alive * count_measured_broadcasts(scenario, options->measure_from);
    const double needed = BASE_BYTES + for_platform + for_nodes + for_delays;
    const double available = available_bytes();
    if (needed <= available) {
        return true;
    }
    g_autofree char *needed_text = g_format_size((uint64_t)needed);
    g_autofree char *available_text = g_format_size((uint64_t)available);
    const bool blames_platform = for_platform > for_nodes + for_delays;
    const char *for_fewer_nodes = for_delays > for_nodes ? "fewer broadcasts, fewer nodes"
                                  : needed - for_actors <= available
                                      ? "--network delay, fewer nodes"
                                      : "fewer nodes";
    return fail_at(
        error, blames_platform ? platform->path : options->deployment, 0,
        "the run cannot fit in memory: %u node%s on %u host%s would need at least %s, and %s is "
        "available; use %s, or a larger machine",
        scenario->nodes->len, plural(scenario->nodes->len), topology->hosts->len,
        plural(topology->hosts->len), needed_text, available_text,
        blames_platform ? "fewer hosts or smaller Full and Floyd zones" : for_fewer_nodes);
}

void run_memory_prepare(const Scenario *scenario)
{
    /* On the high side, since only what is touched counts. */
    const double bytes = 3e3 * scenario->nodes->len + 250.0 * scenario->events->len;
    if (bytes > BASE_BYTES) {
        heap_prefer_huge_pages((size_t)fmin(bytes, available_bytes() / 2));
    }
}
