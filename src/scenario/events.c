#include "scenario/events.h"

#include "base/parse.h"
#include "base/text.h"
#include "scenario/deployment.h"
#include "scenario/foreign.h"
#include "scenario/input_limits.h"

#include <inttypes.h>
#include <string.h>

static const KindSet TAKES_KEY =
    KIND_BIT(KIND_LOOKUP) | KIND_BIT(KIND_PUT) | KIND_BIT(KIND_GET) | KIND_BIT(KIND_DELETE);
static const KindSet TAKES_SERVICE = KIND_BIT(KIND_OFFER) | KIND_BIT(KIND_SEARCH);

struct EventsFile {
    const char *path;
    const ScenarioRules *rules;
    Scenario *read;      /* Only its events and their texts. */
    EventSpec faulty;    /* Its line is 0 unless the error came after its node. */
    EventSpec first_cut; /* By a comment in mid-word. Its line is 0 if none is. */
    GPtrArray *warnings;
    GError *error;
};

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
    /* Most lines have the verb of the line before. */
    if (*verb >= KIND_LEAVE && g_str_equal(word, kind_name(*verb))) {
        return true;
    }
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

/* A decimal integer is used as it is, so it must be on the ring. Leaves it without a plus sign. */
static bool check_key(const char **key, uint32_t bits, GError **error)
{
    const char *digits = *key + (**key == '+' || **key == '-');
    const char *end = digits;
    while (g_ascii_isdigit(*end)) {
        end++;
    }
    if (end == digits || *end != '\0') {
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

static bool parse_arguments(const EventsFile *file, char *rest, EventSpec *event, GError **error)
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
    if (takes_key && !check_key(&argument, file->rules->id_bits, error)) {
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
    GStringChunk *texts = file->read->texts;
    event->argument = g_string_chunk_insert(texts, argument);
    event->value = takes_value ? g_string_chunk_insert(texts, value) : NULL;
    return true;
}

static bool parse_line(EventsFile *file, char *line, EventSpec *event, GError **error)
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
    if (file->read->events->len == MOST_EVENTS) {
        return fail(error, "this event is beyond the limit of %d events; use fewer", MOST_EVENTS);
    }
    if (!parse_real("the time", time, 0, MOST_SECONDS, &event->time, error) ||
        !deployment_parse_id("the node", node, &event->node, error)) {
        return false;
    }
    if (!parse_verb(file->rules, verb, &event->kind, error) ||
        !parse_arguments(file, line, event, error)) {
        file->faulty = *event;
        return false;
    }
    return true;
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

static void parse_lines(EventsFile *file, char *text)
{
    if (!foreign_check(file->path, text, FORMAT_PLAIN, &file->error)) {
        return;
    }
    EventSpec event = {.kind = KIND_BOOTSTRAP};
    for (uint32_t number = 1; text != NULL; number++) {
        char *line = text_next_line(&text);
        const bool cuts_word = cut_comment(line);
        line = text_trim(line);
        if (*line == '\0') {
            continue;
        }
        event = (EventSpec){.kind = event.kind, .line = number};
        if (!parse_line(file, line, &event, &file->error)) {
            g_prefix_error(&file->error, "%s:%u: ", file->path, number);
            return;
        }
        if (cuts_word && event.argument != NULL && file->first_cut.line == 0) {
            file->first_cut = event;
        }
        g_array_append_val(file->read->events, event);
    }
}

EventsFile *events_file_new(const char *path, const ScenarioRules *rules)
{
    EventsFile *file = g_new(EventsFile, 1);
    *file = (EventsFile){path, rules, scenario_new(),
                         .warnings = g_ptr_array_new_with_free_func(g_free)};
    return file;
}

void events_file_free(EventsFile *file)
{
    scenario_free(file->read);
    g_ptr_array_unref(file->warnings);
    g_clear_error(&file->error);
    g_free(file);
}

void events_file_read(EventsFile *file)
{
    warnings_hold(file->warnings);
    g_autofree char *text = text_read(file->path, &file->error);
    warnings_hold(NULL);
    if (text != NULL) {
        parse_lines(file, text);
    }
    if (file->error == NULL && file->read->events->len == 0) {
        fail_at(&file->error, file->path, 0,
                "the file is empty of events; add some, or leave out --events");
    }
}

static const EventSpec *find_unknown_node(const EventsFile *file, const NodeIndex *index)
{
    const GArray *events = file->read->events;
    for (guint i = 0; i < events->len; i++) {
        const EventSpec *event = &g_array_index(events, EventSpec, i);
        if (node_index_find(index, event->node) == NULL) {
            return event;
        }
    }
    const bool is_unknown =
        file->faulty.line != 0 && node_index_find(index, file->faulty.node) == NULL;
    return is_unknown ? &file->faulty : NULL;
}

bool events_file_hand_over(EventsFile *file, const NodeIndex *index, Scenario *scenario,
                           GError **error)
{
    for (guint i = 0; i < file->warnings->len; i++) {
        warn_user("%s", (const char *)file->warnings->pdata[i]);
    }
    const EventSpec *stray = find_unknown_node(file, index);
    const EventSpec *cut = &file->first_cut;
    if (cut->line != 0 && (stray == NULL || cut->line < stray->line)) {
        warn_user("%s:%u: '#' starts a comment even inside a word, so the text ends at '%s'",
                  file->path, cut->line, cut->value != NULL ? cut->value : cut->argument);
    }
    if (stray != NULL) {
        return fail_at(error, file->path, stray->line,
                       "unknown node %" PRIu64 "; name an id of the deployment", stray->node);
    }
    if (file->error != NULL) {
        g_propagate_error(error, g_steal_pointer(&file->error));
        return false;
    }
    scenario_swap_events(scenario, file->read);
    return true;
}

bool events_parse(const char *path, char *text, const ScenarioRules *rules, Scenario *scenario,
                  GError **error)
{
    g_autoptr(EventsFile) file = events_file_new(path, rules);
    g_auto(NodeIndex) index = node_index_new(scenario);
    parse_lines(file, text);
    return events_file_hand_over(file, &index, scenario, error);
}
