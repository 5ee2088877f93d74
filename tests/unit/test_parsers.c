/* Seeded properties of the readers. */
#include "base/random.h"
#include "base/text.h"
#include "scenario/deployment.h"
#include "scenario/events.h"
#include "scenario/platform/platform.h"
#include "scenario/platform/routes.h"
#include "support/parsers.h"
#include "support/suite.h"

#include <inttypes.h>
#include <math.h>

#define PICK(random, choices) (choices)[random_below(random, G_N_ELEMENTS(choices))]

enum {
    ROUNDS = 300,
    MUTANTS = 2000,
    MOST_POINTS = 7,
};

static const ScenarioRules RULES = {"any", MEMBERSHIP_MANY_FOUNDERS, ~0U, 64, false};
static const char *const NAMES[] = {"nœud", "Zürich 2", "a&b<c>", "l'île \"€\"", "=1+1", "x"};
static const char *const PADS[] = {"", "", " ", "\t", "  ", "\u00A0"};

/* The text as an editor might save it, read back. */
static char *save_and_read(GRand *random, const GString *text)
{
    static const char *const encodings[] = {"UTF-8",    "UTF-16LE", "UTF-16BE",
                                            "UTF-32LE", "UTF-32BE", "WINDOWS-1252"};
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    const char *encoding = PICK(random, encodings);
    g_autoptr(GString) saved = g_string_new(text->str);
    g_string_replace(saved, "\n", PICK(random, line_ends), 0);
    if (g_str_has_prefix(encoding, "UTF-32") || (encoding[0] == 'U' && g_rand_boolean(random))) {
        g_string_prepend(saved, "\uFEFF");
    }
    gsize size = 0;
    g_autofree char *bytes = g_convert(saved->str, -1, encoding, "UTF-8", NULL, &size, NULL);
    char *read = text_decode("saved", bytes, size, NULL);
    ck_assert_str_eq(read, text->str);
    return read;
}

static void append_time(GRand *random, GString *text, double time)
{
    const uint32_t style = random_below(random, 3);
    g_string_append_printf(text, style == 0 ? "%.17g" : style == 1 ? "%+.6f" : "%.17E", time);
}

static void append_node(GRand *random, GString *xml, const NodeSpec *node)
{
    const char *tag = g_rand_boolean(random) ? "actor" : "process";
    g_string_append_printf(xml, "<%s\n function='node'", tag);
    xml_append_attribute(xml, "host", node->host);
    g_string_append_printf(xml, "><argument value='%s%" PRIu64 "%s'/><!-- id --><argument value='",
                           PICK(random, PADS), node->id, PICK(random, PADS));
    if (!node->is_founder) {
        g_string_append_printf(xml, "%" PRIu64 "'/><argument value='", node->contact);
        append_time(random, xml, node->start);
        g_string_append(xml, "'/><argument value='");
    }
    append_time(random, xml, node->deadline);
    g_string_append_printf(xml, "'/></%s>\n", tag);
}

START_TEST(a_deployment_reads_back_as_it_was_written)
{
    g_autoptr(GRand) random = random_stream(1, "deployments");
    for (int round = 0; round < ROUNDS; round++) {
        NodeSpec nodes[40];
        const uint32_t count = 1 + random_below(random, G_N_ELEMENTS(nodes));
        g_autoptr(GString) xml = g_string_new(XML_OPENING);
        for (uint32_t i = 0; i < count; i++) {
            nodes[i] = (NodeSpec){.id = random_bits(random), .is_founder = i == 0};
            nodes[i].host = PICK(random, NAMES);
            nodes[i].contact = i == 0 ? 0 : nodes[random_below(random, i)].id;
            nodes[i].start = i == 0 ? 0 : random_below(random, 4000) / 8.0;
            nodes[i].deadline = nodes[i].start + random_below(random, 100);
            append_node(random, xml, &nodes[i]);
        }
        g_autofree char *text = save_and_read(random, g_string_append(xml, "</platform>"));
        g_autoptr(Scenario) read = deployment_parse("saved", text, &(Timing){.until = NAN}, NULL);
        ck_assert(read != NULL && deployment_check("saved", read, &RULES, NULL));
        ck_assert_uint_eq(read->nodes->len, count);
        for (uint32_t i = 0; i < count; i++) {
            const NodeSpec *node = &g_array_index(read->nodes, NodeSpec, i);
            ck_assert(node->id == nodes[i].id && node->contact == nodes[i].contact);
            ck_assert(node->start == nodes[i].start && node->deadline == nodes[i].deadline);
            ck_assert_str_eq(node->host, nodes[i].host);
            ck_assert_uint_eq(node->line, 4 + 2 * i);
        }
    }
}
END_TEST

START_TEST(a_put_reads_back_as_it_was_written)
{
    static const char *const verbs[] = {"put", "PUT", "Put"};
    static const char *const endings[] = {"", "\n", " # a comment\n\n"};
    g_autoptr(GRand) random = random_stream(1, "events");
    for (int round = 0; round < ROUNDS; round++) {
        g_autoptr(Scenario) scenario = scenario_new();
        const NodeSpec node = {.id = random_bits(random)};
        g_array_append_val(scenario->nodes, node);
        const double time = random_below(random, 100000) / 64.0;
        const char *value = PICK(random, NAMES);
        g_autoptr(GString) lines = g_string_new("# first\n");
        append_time(random, g_string_append(lines, PICK(random, PADS)), time);
        g_string_append_printf(lines, " %s%" PRIu64 "\t%s %sclé %s%s%s%s", PICK(random, PADS),
                               node.id, PICK(random, verbs), PICK(random, PADS), PICK(random, PADS),
                               value, PICK(random, PADS), PICK(random, endings));
        g_autofree char *text = save_and_read(random, lines);
        ck_assert(events_parse("saved", text, &RULES, scenario, NULL));
        ck_assert_uint_eq(scenario->events->len, 1);
        const EventSpec *event = &g_array_index(scenario->events, EventSpec, 0);
        ck_assert(event->time == time && event->node == node.id && event->line == 2);
        ck_assert_str_eq(event->argument, "clé");
        ck_assert_str_eq(event->value, value);
    }
}
END_TEST

/* Declares random one-way routes between hosts, or between clusters of one host. */
static void append_routes(GRand *random, GString *xml, uint32_t count, bool joins_zones,
                          bool reaches[MOST_POINTS][MOST_POINTS])
{
    const double density = g_rand_double_range(random, 0.3, 1.1);
    for (uint32_t from = 0; from < count; from++) {
        for (uint32_t to = 0; to < count; to++) {
            reaches[from][to] = from == to || g_rand_double(random) < density;
            if (from != to && reaches[from][to] && joins_zones) {
                g_string_append_printf(xml,
                                       "<zoneRoute src='z%u' dst='z%u' gw_src='h%u' "
                                       "gw_dst='h%u' symmetrical='NO'/>",
                                       from, to, from, to);
            } else if (from != to && reaches[from][to]) {
                g_string_append_printf(xml, "<route src='h%u' dst='h%u' symmetrical='NO'/>", from,
                                       to);
            }
        }
    }
}

static Platform *draw_platform(GRand *random, bool is_floyd, bool reaches[MOST_POINTS][MOST_POINTS])
{
    const uint32_t count = 2 + random_below(random, MOST_POINTS - 1);
    const bool joins_zones = g_rand_boolean(random);
    g_autoptr(GString) xml = g_string_new(XML_OPENING);
    g_string_append_printf(xml, "<zone id='top' routing='%s'>", is_floyd ? "Floyd" : "Full");
    for (uint32_t i = 0; i < count; i++) {
        if (joins_zones) {
            g_string_append_printf(xml, "<cluster id='z%u' prefix='h' suffix='' radical='%u'/>", i,
                                   i);
        } else {
            g_string_append_printf(xml, "<host id='h%u' speed='1f'/>", i);
        }
    }
    append_routes(random, xml, count, joins_zones, reaches);
    for (uint32_t via = 0; is_floyd && via < count; via++) {
        for (uint32_t from = 0; from < count; from++) {
            for (uint32_t to = 0; to < count; to++) {
                reaches[from][to] = reaches[from][to] || (reaches[from][via] && reaches[via][to]);
            }
        }
    }
    return platform_parse("drawn", g_string_append(xml, "</zone></platform>")->str, NULL, NULL);
}

START_TEST(the_route_check_agrees_with_trying_all_pairs)
{
    g_autoptr(GRand) random = random_stream(1, "routes");
    int connected_count = 0;
    for (int round = 0; round < 10 * ROUNDS; round++) {
        bool reaches[MOST_POINTS][MOST_POINTS] = {{false}};
        g_autoptr(Platform) platform = draw_platform(random, g_rand_boolean(random), reaches);
        const GPtrArray *hosts = platform->topology->hosts;
        const uint32_t is_used = g_rand_int(random) | 3;
        g_autoptr(GPtrArray) used = g_ptr_array_new();
        bool is_connected = true;
        for (uint32_t from = 0; from < hosts->len; from++) {
            if (is_used >> from & 1) {
                g_ptr_array_add(used, hosts->pdata[from]);
                for (uint32_t to = 0; to < hosts->len; to++) {
                    is_connected = is_connected && (!(is_used >> to & 1) || reaches[from][to]);
                }
            }
        }
        ck_assert(routes_check("drawn", platform->topology, used, NULL) == is_connected);
        connected_count += is_connected;
    }
    ck_assert(connected_count > ROUNDS && connected_count < 9 * ROUNDS);
}
END_TEST

static const struct {
    const char *path;
    bool (*probe)(const char *bytes, size_t size);
    bool has_closing; /* So it cannot be cut short unnoticed. */
} SAMPLES[] = {
    {RINGTREE_SOURCE_DIR "/platforms/grid.xml", probe_platform, true},
    {RINGTREE_SOURCE_DIR "/tests/fuzz/seeds/platform/zones.xml", probe_platform, true},
    {RINGTREE_SOURCE_DIR "/deployments/chord.xml", probe_deployment, true},
    {RINGTREE_SOURCE_DIR "/deployments/chord.events", probe_events, false},
    {RINGTREE_SOURCE_DIR "/deployments/chord.events", probe_text, false},
    {RINGTREE_SOURCE_DIR "/tests/fuzz/seeds/profile/periodic.profile", probe_profile, false},
    {RINGTREE_SOURCE_DIR "/tests/fuzz/seeds/experiment/sizes.ini", probe_experiment, false},
    {RINGTREE_SOURCE_DIR "/tests/fuzz/seeds/schedule/every-step.txt", probe_schedule, false},
    {RINGTREE_SOURCE_DIR "/tests/fuzz/seeds/latencies/named.csv", probe_latencies, false},
    {RINGTREE_SOURCE_DIR "/tests/fuzz/seeds/latencies/bare.txt", probe_latencies, false},
    {RINGTREE_SOURCE_DIR "/tests/fuzz/seeds/availability/three.avt", probe_availability, false},
    {RINGTREE_SOURCE_DIR "/tests/fuzz/seeds/gml/cities.gml", probe_graph, true},
    {RINGTREE_SOURCE_DIR "/tests/fuzz/seeds/gml/shadow.gml", probe_graph, true},
    {RINGTREE_SOURCE_DIR "/tests/fuzz/seeds/graphml/cities.graphml", probe_graph, true},
    {RINGTREE_SOURCE_DIR "/tests/fuzz/seeds/coordinates/three.syscoord", probe_coordinates, false},
};

static void mutate(GRand *random, GString *text)
{
    const uint32_t place = random_below(random, (uint32_t)text->len);
    const uint32_t length = 1 + random_below(random, MIN(40, (uint32_t)text->len - place));
    const uint32_t way = random_below(random, 3);
    if (way == 0) {
        text->str[place] = (char)g_rand_int(random);
    } else if (way == 1) {
        g_string_erase(text, place, length);
    } else {
        g_autofree char *piece = g_strndup(text->str + place, length);
        g_string_insert(text, random_below(random, (uint32_t)text->len), piece);
    }
}

START_TEST(a_damaged_file_is_read_soundly_or_refused_by_name)
{
    g_autoptr(GRand) random = random_stream(1, "mutants");
    g_autofree char *sample = text_read(SAMPLES[_i].path, NULL);
    ck_assert(SAMPLES[_i].probe(sample, strlen(sample)));
    int accepted_count = 0;
    for (int round = 0; round < MUTANTS; round++) {
        g_autoptr(GString) mutant = g_string_new(sample);
        mutate(random, mutant);
        accepted_count += SAMPLES[_i].probe(mutant->str, mutant->len);
    }
    ck_assert(accepted_count > 0 && accepted_count < MUTANTS);
    for (size_t size = 0; SAMPLES[_i].has_closing && size + 1 < strlen(sample); size++) {
        ck_assert_msg(!SAMPLES[_i].probe(sample, size), "accepted when cut at %zu", size);
    }
}
END_TEST

START_TEST(an_xml_file_cut_anywhere_is_called_truncated)
{
    g_autofree char *sample = text_read(SAMPLES[0].path, NULL);
    for (size_t size = 1; size + 1 < strlen(sample); size++) {
        g_autofree char *cut = g_strndup(sample, size);
        g_autoptr(GError) error = NULL;
        ck_assert_ptr_null(platform_parse("cut", cut, NULL, &error));
        ck_assert_msg(strstr(error->message, "truncated"), "%zu: %s", size, error->message);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_deployment_reads_back_as_it_was_written);
    tcase_add_test(tests, a_put_reads_back_as_it_was_written);
    tcase_add_test(tests, the_route_check_agrees_with_trying_all_pairs);
    tcase_add_loop_test(tests, a_damaged_file_is_read_soundly_or_refused_by_name, 0,
                        G_N_ELEMENTS(SAMPLES));
    tcase_add_test(tests, an_xml_file_cut_anywhere_is_called_truncated);
}
