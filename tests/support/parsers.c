#include "support/parsers.h"

#include "base/text.h"
#include "explore/schedule.h"
#include "overlays/registry.h"
#include "results/read/summary.h"
#include "scenario/deployment.h"
#include "scenario/events.h"
#include "scenario/generate/availability.h"
#include "scenario/generate/coordinates.h"
#include "scenario/generate/graph_platform.h"
#include "scenario/generate/measured.h"
#include "scenario/generate/presence.h"
#include "scenario/platform/platform.h"
#include "scenario/platform/profile.h"
#include "scenario/platform/routes.h"
#include "sweep/definition/experiment.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define NAME "/nonexistent/input"

static const ScenarioRules RULES = {"any", MEMBERSHIP_MANY_FOUNDERS, ~0U, 24, false};
static const ClusterPlan PLAN = {.hosts = 7,
                                 .speed = "1Gf",
                                 .bandwidth = "1GBps",
                                 .latency = "1us",
                                 .wan_bandwidth = "1GBps",
                                 .graph = NAME,
                                 .coordinates = NAME,
                                 .unit = UNIT_MILLISECONDS,
                                 .gives_unit = true,
                                 .gives_hosts = true};
static const Timing TIMING = {.until = NAN};

/* A refusal names the file and says why; an acceptance says nothing. */
static bool judge(bool is_accepted, const GError *error)
{
    g_assert_true(is_accepted == (error == NULL));
    if (error != NULL) {
        g_assert_true(g_str_has_prefix(error->message, NAME ":"));
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
    }
    return is_accepted;
}

static char *decode(const char *bytes, size_t size)
{
    g_autoptr(GError) error = NULL;
    char *text = text_decode(NAME, bytes, size, &error);
    judge(text != NULL, error);
    return text;
}

bool probe_text(const char *bytes, size_t size)
{
    g_autofree char *text = decode(bytes, size);
    if (text == NULL) {
        return false;
    }
    g_assert_true(g_utf8_validate(text, -1, NULL));
    g_assert_null(strchr(text, '\r'));
    char *rest = text_trim(text);
    for (const char *word; (word = text_next_word(&rest)) != NULL;) {
        g_assert_true(*word != '\0' && g_utf8_validate(word, -1, NULL));
    }
    return true;
}

bool probe_platform(const char *bytes, size_t size)
{
    g_autofree char *text = decode(bytes, size);
    if (text == NULL) {
        return false;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(Platform) platform = platform_parse(NAME, text, NULL, &error);
    if (!judge(platform != NULL, error)) {
        return false;
    }
    const GPtrArray *hosts = platform->topology->hosts;
    for (uint32_t i = 0; i < hosts->len; i++) {
        const NetPoint *host = hosts->pdata[i];
        g_assert_true(topology_find(platform->topology, host->name) == host);
    }
    const bool is_connected = routes_check(NAME, platform->topology, hosts, &error);
    return judge(is_connected, error);
}

bool probe_deployment(const char *bytes, size_t size)
{
    g_autofree char *text = decode(bytes, size);
    if (text == NULL) {
        return false;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(Scenario) scenario = deployment_parse(NAME, text, &TIMING, &error);
    const bool is_sound = scenario != NULL && deployment_check(NAME, scenario, &RULES, &error);
    judge(is_sound, error);
    if (!is_sound) {
        return false;
    }
    for (uint32_t i = 0; i < scenario->nodes->len; i++) {
        const NodeSpec *node = &g_array_index(scenario->nodes, NodeSpec, i);
        g_assert_true(node->id <= largest_id(RULES.id_bits));
        g_assert_true(0 <= node->start && node->start <= node->deadline);
        g_assert_true(node->deadline <= scenario->horizon);
    }
    /* This follows every chain of contacts to its founder. */
    g_auto(NodeIndex) index = node_index_new(scenario);
    g_autoptr(Presence) presence = presence_new(scenario, &index, 1);
    g_assert_true(presence_last_change(presence) <= scenario->horizon);
    return true;
}

bool probe_events(const char *bytes, size_t size)
{
    enum {
        NODE_COUNT = 256
    };
    g_autofree char *text = decode(bytes, size);
    if (text == NULL) {
        return false;
    }
    g_autoptr(Scenario) scenario = scenario_new();
    for (NodeSpec node = {0}; node.id < NODE_COUNT; node.id++) {
        g_array_append_val(scenario->nodes, node);
    }
    g_autoptr(GError) error = NULL;
    const bool is_parsed = events_parse(NAME, text, &RULES, scenario, &error);
    for (uint32_t i = 0; i < scenario->events->len; i++) {
        const EventSpec *event = &g_array_index(scenario->events, EventSpec, i);
        g_assert_true(event->time >= 0 && isfinite(event->time) && event->node < NODE_COUNT);
        g_assert_true(event->kind >= KIND_LEAVE && event->kind < KIND_COUNT);
        g_assert_true((event->value != NULL) == (event->kind == KIND_PUT));
    }
    return judge(is_parsed, error);
}

bool probe_profile(const char *bytes, size_t size)
{
    g_autofree char *text = decode(bytes, size);
    if (text == NULL) {
        return false;
    }
    g_autoptr(GError) error = NULL;
    g_autofree char *profile = profile_normalize(NAME, text, 0, &error);
    if (!judge(profile != NULL, error)) {
        return false;
    }
    g_autofree char *scratch = g_strdup(profile);
    g_autofree char *again = profile_normalize(NAME, scratch, 0, NULL);
    g_assert_cmpstr(again, ==, profile);
    return true;
}

bool probe_latencies(const char *bytes, size_t size)
{
    g_autofree char *text = decode(bytes, size);
    if (text == NULL) {
        return false;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(RoundTrips) matrix = round_trips_parse(NAME, text, &error);
    if (!judge(matrix != NULL, error)) {
        return false;
    }
    g_autoptr(GString) xml = g_string_new(NULL);
    g_assert_true(generate_measured(&PLAN, NAME, matrix, xml, NULL));
    for (uint32_t from = 0; from < matrix->count; from++) {
        for (uint32_t to = 0; to < from; to++) {
            const double value = *round_trips_at(matrix, from, to);
            g_assert_true(isfinite(value) && value > 0 &&
                          value == *round_trips_at(matrix, to, from));
        }
    }
    g_assert_true(probe_platform(xml->str, xml->len));
    return true;
}

/* What is generated must be a platform on which all hosts reach each other. */
static bool judge_platform(bool is_made, const GString *xml, const GError *error)
{
    g_assert_true(!is_made || (probe_platform(xml->str, xml->len)));
    return judge(is_made, error);
}

bool probe_graph(const char *bytes, size_t size)
{
    g_autofree char *text = decode(bytes, size);
    if (text == NULL) {
        return false;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) xml = g_string_new(NULL);
    g_autoptr(Graph) graph = graph_parse(NAME, text, 1e-3, &error);
    const bool is_made = graph != NULL && generate_from_graph(&PLAN, graph, xml, &error);
    return judge_platform(is_made, xml, error);
}

bool probe_coordinates(const char *bytes, size_t size)
{
    g_autofree char *text = decode(bytes, size);
    if (text == NULL) {
        return false;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) xml = g_string_new(NULL);
    const bool is_made = generate_from_coordinates(&PLAN, text, xml, &error);
    return judge_platform(is_made, xml, error);
}

bool probe_availability(const char *bytes, size_t size)
{
    g_autofree char *text = decode(bytes, size);
    if (text == NULL) {
        return false;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(Availability) trace = availability_parse(NAME, text, &error);
    for (guint i = 0; trace != NULL && i < trace->sessions->len; i++) {
        const Session *session = &g_array_index(trace->sessions, Session, i);
        g_assert_true(session->peer < trace->peers && 0 <= session->start &&
                      session->start < session->end);
        g_assert_true(i == 0 || session[-1].start <= session->start);
    }
    return judge(trace != NULL, error);
}

static char *write_file(const char *folder, const char *name, const char *bytes, size_t size)
{
    char *path = g_build_filename(folder, name, NULL);
    g_assert_true(
        g_file_set_contents_full(path, bytes, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return path;
}

static void remove_and_free(void *path)
{
    remove(path);
    g_free(path);
}

/* The paths of the files, then of their folder. Freeing the array removes them all. */
static GPtrArray *unpack_results(const char *bytes, size_t size)
{
    static const char *const names[] = {"summary.json", "tables.xml",     "preds.xml",
                                        "shape.txt",    "ring.csv",       "keys.csv",
                                        "nodes.csv",    "operations.csv", "links.csv"};
    GPtrArray *paths = g_ptr_array_new_with_free_func(remove_and_free);
    char *folder = g_dir_make_tmp("ringtree-probe-XXXXXX", NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *heading = g_strdup_printf("\f%s\n", names[i]);
        const char *start = memmem(bytes, size, heading, strlen(heading));
        if (start != NULL) {
            start += strlen(heading);
            const size_t rest = size - (size_t)(start - bytes);
            const char *end = memchr(start, '\f', rest);
            g_ptr_array_add(paths, write_file(folder, names[i], start,
                                              end != NULL ? (size_t)(end - start) : rest));
        }
    }
    g_ptr_array_add(paths, folder);
    return paths;
}

bool probe_results(const char *bytes, size_t size)
{
    g_autoptr(GPtrArray) paths = unpack_results(bytes, size);
    const char *folder = paths->pdata[paths->len - 1];
    g_autoptr(GError) error = NULL;
    json_auto_t *summary = summary_read(folder, &error);
    const char *protocol = json_string_value(json_object_get(summary, "protocol"));
    const Protocol *overlay = summary != NULL ? registry_find(protocol, &error) : NULL;
    g_auto(Verdict) verdict = {0};
    const bool is_read = overlay != NULL && registry_views(overlay)->check_folder(
                                                overlay, folder, summary, &verdict, &error);
    g_assert_true(is_read == (error == NULL));
    return is_read && verdict.fault_count == 0;
}

/* What is accepted is written back as a text that is accepted too. */
bool probe_schedule(const char *bytes, size_t size)
{
    g_autofree char *text = decode(bytes, size);
    if (text == NULL) {
        return false;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(Schedule) schedule = schedule_parse(NAME, text, registry_find, &error);
    if (schedule != NULL) {
        g_autofree char *written = schedule_format(schedule);
        g_autoptr(Schedule) again = schedule_parse(NAME, written, registry_find, NULL);
        g_assert_nonnull(again);
    }
    return judge(schedule != NULL, error);
}

bool probe_experiment(const char *bytes, size_t size)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(remove_and_free);
    char *folder = g_dir_make_tmp("ringtree-probe-XXXXXX", NULL);
    g_ptr_array_add(paths, write_file(folder, "experiment.ini", bytes, size));
    g_ptr_array_add(paths, folder);
    g_autoptr(GError) error = NULL;
    g_autoptr(Experiment) experiment = experiment_load(paths->pdata[0], &error);
    g_assert_true((experiment != NULL) == (error == NULL));
    g_assert_true(experiment != NULL ? experiment->points->len > 0
                                     : g_str_has_prefix(error->message, paths->pdata[0]));
    return experiment != NULL;
}
