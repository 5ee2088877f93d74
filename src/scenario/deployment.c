#include "scenario/deployment.h"

#include "base/parse.h"
#include "base/text.h"
#include "scenario/input_limits.h"
#include "scenario/xml.h"

#include <math.h>
#include <string.h>

enum {
    FOUNDER_ARGUMENTS = 2,
    EARLY_JOINER_ARGUMENTS = 3, /* As in SimGrid's Kademlia example. */
    JOINER_ARGUMENTS = 4,
};

typedef struct {
    Scenario *scenario;
    const Timing *timing;
    bool has_network; /* A file may hold a platform and its deployment. */
    bool is_in_actor;
    NodeSpec node;
    uint32_t argument_count;
    GString *arguments; /* Each ends with a zero. */
    GHashTable *hosts;  /* Their names so far. */
} Reader;

/* SimGrid's own timing attributes would contradict the arguments. */
static bool check_actor_attribute(const XmlAttribute *attribute, bool *restarts, GError **error)
{
    const char *name = attribute->name;
    if (strcmp(name, "start_time") == 0 || strcmp(name, "kill_time") == 0) {
        double seconds = 0;
        return parse_real(name, attribute->value, -1, MOST_SECONDS, &seconds, error) &&
               (seconds <= 0 || fail(error,
                                     "%s '%s' is not supported; give the start and the deadline "
                                     "as arguments, and a crash as an event",
                                     name, attribute->value));
    }
    if (strcmp(name, "on_failure") == 0) {
        *restarts = g_ascii_strcasecmp(attribute->value, "RESTART") == 0;
        return *restarts || g_ascii_strcasecmp(attribute->value, "DIE") == 0 ||
               fail(error, "on_failure '%s' is unknown; write DIE or RESTART", attribute->value);
    }
    return strcmp(name, "host") == 0 || strcmp(name, "function") == 0 ||
           fail(error,
                "the attribute '%s' is unknown; a node has only host, function and on_failure",
                name);
}

static const char *share_name(const Reader *reader, const char *host)
{
    char *name = g_hash_table_lookup(reader->hosts, host);
    if (name == NULL) {
        name = g_string_chunk_insert(reader->scenario->names, host);
        g_hash_table_add(reader->hosts, name);
    }
    return name;
}

static bool open_actor(Reader *reader, const XmlElement *element, GError **error)
{
    const char *host = xml_require(element, "host", error);
    const char *function = host != NULL ? xml_require(element, "function", error) : NULL;
    if (function == NULL) {
        return false;
    }
    if (strcmp(function, "node") != 0) {
        return fail(error,
                    "the function '%s' is other than 'node'; write function=\"node\", or remove "
                    "this <%s>",
                    function, element->name);
    }
    bool restarts = false;
    /* The usual two attributes have been checked. */
    for (uint32_t i = 0; element->attribute_count > 2 && i < element->attribute_count; i++) {
        if (!check_actor_attribute(&element->attributes[i], &restarts, error)) {
            return false;
        }
    }
    if (reader->scenario->nodes->len == MOST_NODES) {
        return fail(error, "this node is beyond the limit of %d nodes; use fewer", MOST_NODES);
    }
    reader->node =
        (NodeSpec){.host = share_name(reader, host), .line = element->line, .restarts = restarts};
    reader->is_in_actor = true;
    reader->argument_count = 0;
    g_string_truncate(reader->arguments, 0);
    return true;
}

static bool open_in_actor(Reader *reader, const XmlElement *element, GError **error)
{
    if (element->depth == 2 && xml_is(element, "argument")) {
        const char *value = xml_require(element, "value", error);
        if (value != NULL) {
            g_string_append_len(reader->arguments, value, (gssize)strlen(value) + 1);
            reader->argument_count++;
        }
        return value != NULL;
    }
    return (element->depth == 2 && xml_is(element, "prop")) ||
           fail(error, "<%s> is out of place in a node; close the tag before it, or remove it",
                element->name);
}

static bool on_open(void *context, const XmlElement *element, GError **error)
{
    static const char *const network[] = {"zone",  "AS",     "cluster",       "cabinet", "peer",
                                          "trace", "config", "trace_connect", "random",  NULL};
    Reader *reader = context;
    if (reader->is_in_actor) {
        return open_in_actor(reader, element, error);
    }
    if (xml_is_actor(element)) {
        return element->depth == 1
                   ? open_actor(reader, element, error)
                   : fail(error, "<%s> is out of place; put it directly in <platform>",
                          element->name);
    }
    if (element->depth != 1) {
        return true;
    }
    reader->has_network = true;
    return g_strv_contains(network, element->name) ||
           fail(error, "<%s> is unknown in a deployment; write each node as an <actor>",
                element->name);
}

bool deployment_parse_id(const char *what, const char *text, NodeId *id, GError **error)
{
    if (text[0] != '0' || (text[1] != 'x' && text[1] != 'X')) {
        return parse_integer(what, text, 0, UINT64_MAX, id, error);
    }
    guint64 number = 0;
    const bool is_read = g_ascii_string_to_unsigned(text + 2, 16, 0, UINT64_MAX, &number, NULL);
    *id = number;
    return is_read ||
           fail(error,
                "%s '%s' is non-numeric or overflows 64 bits; write up to 16 hexadecimal "
                "digits after 0x",
                what, text);
}

static bool parse_arguments(const Reader *reader, NodeSpec *node, GError **error)
{
    const uint32_t count = reader->argument_count;
    if (count < FOUNDER_ARGUMENTS || count > JOINER_ARGUMENTS) {
        return fail(error,
                    "wrong number of arguments: %u; give a founder 2 (id, deadline) and any other "
                    "node 4 (id, contact, start, deadline), or 3 if it starts at 0",
                    count);
    }
    const char *values[JOINER_ARGUMENTS] = {reader->arguments->str};
    for (uint32_t i = 1; i < count; i++) {
        values[i] = values[i - 1] + strlen(values[i - 1]) + 1;
    }
    node->is_founder = count == FOUNDER_ARGUMENTS;
    return deployment_parse_id("the id", values[0], &node->id, error) &&
           (node->is_founder ||
            deployment_parse_id("the contact", values[1], &node->contact, error)) &&
           (count <= EARLY_JOINER_ARGUMENTS ||
            parse_real("the start", values[2], 0, MOST_SECONDS, &node->start, error)) &&
           parse_real("the deadline", values[count - 1], 0, MOST_SECONDS, &node->deadline, error);
}

static bool on_close(void *context, const XmlElement *element, G_GNUC_UNUSED char *text,
                     GError **error)
{
    Reader *reader = context;
    if (!xml_is_actor(element)) {
        return true;
    }
    reader->is_in_actor = false;
    NodeSpec *node = &reader->node;
    if (!parse_arguments(reader, node, error)) {
        return false;
    }
    if (reader->timing->has_relative_deadlines) {
        node->deadline += node->start;
    }
    if (node->deadline < node->start) {
        return fail(error,
                    "the deadline %.15g is before the start %.15g; make it later, or pass "
                    "--relative-deadlines if it counts from the start",
                    node->deadline, node->start);
    }
    reader->scenario->horizon = MAX(reader->scenario->horizon, node->deadline);
    g_array_append_val(reader->scenario->nodes, *node);
    return true;
}

Scenario *deployment_parse(const char *path, const char *text, const Timing *timing, GError **error)
{
    static const XmlHandlers handlers = {on_open, on_close};
    g_autoptr(Scenario) scenario = scenario_new();
    g_autoptr(GString) arguments = g_string_new(NULL);
    g_autoptr(GHashTable) hosts = g_hash_table_new(g_str_hash, g_str_equal);
    Reader reader = {
        .scenario = scenario, .timing = timing, .arguments = arguments, .hosts = hosts};
    if (!xml_parse(path, text, &handlers, &reader, error)) {
        return NULL;
    }
    if (scenario->nodes->len == 0) {
        fail_at(error, path, 0, "%s",
                reader.has_network
                    ? "this is a platform, not a deployment: are the two swapped? Give the "
                      "platform first and the deployment second"
                    : "the deployment is empty, with no founder; add an <actor> with two "
                      "arguments (id, deadline)");
        return NULL;
    }
    if (!isnan(timing->until)) {
        scenario->horizon = timing->until;
    }
    return g_steal_pointer(&scenario);
}

Scenario *deployment_read(const char *path, const Timing *timing, const ScenarioRules *rules,
                          NodeIndex *index, GError **error)
{
    char *text = text_read_up_to(path, MOST_DEPLOYMENT_BYTES, error);
    g_autoptr(Scenario) scenario =
        text != NULL ? deployment_parse(path, text, timing, error) : NULL;
    g_free(text);
    if (scenario == NULL) {
        return NULL;
    }
    *index = node_index_new(scenario);
    return deployment_check_indexed(path, scenario, index, rules, error)
               ? g_steal_pointer(&scenario)
               : NULL;
}
