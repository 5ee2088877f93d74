#include "scenario/events.h"

#include "base/parse.h"
#include "base/text.h"
#include "scenario/deployment.h"
#include "scenario/foreign.h"
#include "scenario/input_limits.h"
#include "scenario/node_index.h"

#include <inttypes.h>
#include <string.h>

static const KindSet TAKES_KEY =
    KIND_BIT(KIND_LOOKUP) | KIND_BIT(KIND_PUT) | KIND_BIT(KIND_GET) | KIND_BIT(KIND_DELETE);
static const KindSet TAKES_SERVICE = KIND_BIT(KIND_OFFER) | KIND_BIT(KIND_SEARCH);

typedef struct {
    const ScenarioRules *rules;
    const NodeIndex *index;
    Scenario *scenario;
} Reader;

static char *list_verbs(KindSet verbs)
{
    GString *list = g_string_new(NULL);
    for (OperationKind kind = KIND_LEAVE; kind < KIND_COUNT; kind++) {
        if (verbs & KIND_BIT(kind)) {
            g_string_append_printf(list, "%s%s", list->len > 0 ? ", " : "", kind_name(kind));
        }
    }
    return g_string_free(list, FALSE);
}

static bool parse_verb(const ScenarioRules *rules, const char *word, OperationKind *verb,
                       GError **error)
{
    OperationKind kind = KIND_LEAVE;
    while (kind < KIND_COUNT && g_ascii_strcasecmp(word, kind_name(kind)) != 0) {
        kind++;
    }
    if (kind < KIND_COUNT && (rules->verbs & KIND_BIT(kind))) {
        *verb = kind;
        return true;
    }
    g_autofree char *verbs = list_verbs(rules->verbs);
    if (kind == KIND_COUNT) {
        return fail(error, "unknown verb '%s'; choose among %s", word, verbs);
    }
    return fail(error, "the protocol %s lacks the verb '%s'; change --protocol, or choose among %s",
                rules->protocol, word, verbs);
}

static bool parse_node(const NodeIndex *index, const char *word, NodeId *node, GError **error)
{
    return deployment_parse_id("the node", word, node, error) &&
           (node_index_find(index, *node) != NULL ||
            fail(error, "unknown node %" PRIu64 "; name an id of the deployment", *node));
}

/* A decimal integer is used as it is, so it must be on the ring. Leaves it without a plus sign. */
static bool check_key(const char **key, uint32_t bits, GError **error)
{
    const char *digits = *key + (**key == '+' || **key == '-');
    if (*digits == '\0' || digits[strspn(digits, "0123456789")] != '\0') {
        return true;
    }
    uint64_t number = 0;
    if (!parse_integer("the key", *key, 0, UINT64_MAX, &number, error)) {
        return false;
    }
    *key = digits;
    return number <= largest_id(bits) ||
           fail(error,
                "the key %s is too wide: it does not fit in %u bits; use keys up to %" PRIu64
                ", or raise --bits",
                digits, bits, largest_id(bits));
}

static const char *describe_arguments(OperationKind kind)
{
    return kind == KIND_PUT                   ? " KEY VALUE"
           : (TAKES_KEY & KIND_BIT(kind))     ? " KEY"
           : (TAKES_SERVICE & KIND_BIT(kind)) ? " SERVICE"
           : kind == KIND_DISCONNECT          ? " [SIDE]"
           : kind == KIND_BROADCAST           ? " [BYTES]"
                                              : "";
}

static bool parse_arguments(const Reader *reader, char *rest, EventSpec *event, GError **error)
{
    const bool takes_key = TAKES_KEY & KIND_BIT(event->kind);
    const bool needs_argument = takes_key || (TAKES_SERVICE & KIND_BIT(event->kind));
    const bool may_take_argument = event->kind == KIND_DISCONNECT || event->kind == KIND_BROADCAST;
    const bool takes_value = event->kind == KIND_PUT;
    const char *argument = text_next_word(&rest);
    const char *value = text_trim(rest);
    if ((!may_take_argument && (argument != NULL) != needs_argument) ||
        (*value != '\0') != takes_value) {
        return fail(error, "wrong number of arguments for '%s'; write TIME NODE %s%s",
                    kind_name(event->kind), kind_name(event->kind),
                    describe_arguments(event->kind));
    }
    if (argument == NULL) {
        return true;
    }
    if (takes_key && !check_key(&argument, reader->rules->id_bits, error)) {
        return false;
    }
    char digits[sizeof G_STRINGIFY(MOST_PAYLOAD_BYTES)];
    if (event->kind == KIND_BROADCAST) {
        uint64_t bytes = 0;
        if (!parse_integer("the size in bytes", argument, 0, MOST_PAYLOAD_BYTES, &bytes, error)) {
            return false;
        }
        g_snprintf(digits, sizeof digits, "%" PRIu64, bytes);
        argument = digits;
    }
    GStringChunk *texts = reader->scenario->texts;
    event->argument = g_string_chunk_insert(texts, argument);
    event->value = takes_value ? g_string_chunk_insert(texts, value) : NULL;
    return true;
}

static bool parse_line(const Reader *reader, char *line, EventSpec *event, GError **error)
{
    const char *time = text_next_word(&line);
    const char *node = text_next_word(&line);
    const char *verb = text_next_word(&line);
    if (*time == '<') {
        return fail(error, "this is XML, not events; write one TIME NODE VERB [ARGUMENT] a line");
    }
    if (verb == NULL) {
        return fail(error,
                    "wrong number of fields in the line that starts with '%s'; write TIME NODE "
                    "VERB [ARGUMENT], with spaces or tabs between them",
                    time);
    }
    if (reader->scenario->events->len == MOST_EVENTS) {
        return fail(error, "this event is beyond the limit of %d events; use fewer", MOST_EVENTS);
    }
    return parse_real("the time", time, 0, MOST_SECONDS, &event->time, error) &&
           parse_node(reader->index, node, &event->node, error) &&
           parse_verb(reader->rules, verb, &event->kind, error) &&
           parse_arguments(reader, line, event, error);
}

/* Returns whether the comment began in the middle of a word, as in "C#". */
static bool cut_comment(char *line)
{
    char *comment = strchr(line, '#');
    if (comment == NULL) {
        return false;
    }
    *comment = '\0';
    return comment > line && !g_ascii_isspace(comment[-1]);
}

bool events_parse(const char *path, char *text, const ScenarioRules *rules, Scenario *scenario,
                  GError **error)
{
    if (!foreign_check(path, text, FORMAT_PLAIN, error)) {
        return false;
    }
    g_auto(NodeIndex) index = node_index_new(scenario);
    const Reader reader = {rules, &index, scenario};
    bool has_warned = false;
    for (uint32_t number = 1; text != NULL; number++) {
        char *line = text_next_line(&text);
        const bool cuts_word = cut_comment(line);
        line = text_trim(line);
        if (*line == '\0') {
            continue;
        }
        EventSpec event = {.line = number};
        if (!parse_line(&reader, line, &event, error)) {
            g_prefix_error(error, "%s:%u: ", path, number);
            return false;
        }
        if (cuts_word && event.argument != NULL && !has_warned) {
            warn_user("%s:%u: '#' starts a comment even inside a word, so the text ends at '%s'",
                      path, number, event.value != NULL ? event.value : event.argument);
            has_warned = true;
        }
        g_array_append_val(scenario->events, event);
    }
    return true;
}

bool events_read(const char *path, const ScenarioRules *rules, Scenario *scenario, GError **error)
{
    g_autofree char *text = text_read(path, error);
    if (text == NULL || !events_parse(path, text, rules, scenario, error)) {
        return false;
    }
    return scenario->events->len > 0 ||
           fail_at(error, path, 0, "the file is empty of events; add some, or leave out --events");
}
