#include "explore/schedule.h"

#include "base/parse.h"
#include "base/process.h"
#include "base/text.h"
#include "scenario/deployment.h"
#include "scenario/events.h"
#include "scenario/input_limits.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* What follows the time on an injection's line. */
static const char *const INJECTION_WORDS[INJECTION_KIND_COUNT] = {
    [INJECT_LOSS] = "lose",
    [INJECT_DUPLICATES] = "duplicate",
    [INJECT_SENDER_CRASH] = "crash the sender of message",
    [INJECT_RECEIVER_CRASH] = "crash the receiver of message",
};

Schedule *schedule_new(const Protocol *protocol, uint64_t seed)
{
    Schedule *schedule = g_new(Schedule, 1);
    *schedule = (Schedule){protocol, settings_given_new(), seed, scenario_new(),
                           g_array_new(FALSE, FALSE, sizeof(Injection))};
    return schedule;
}

Schedule *schedule_copy(const Schedule *schedule)
{
    Schedule *copy = schedule_new(schedule->protocol, schedule->seed);
    const Scenario *from = schedule->scenario;
    Scenario *to = copy->scenario;
    g_hash_table_unref(copy->options);
    copy->options = g_hash_table_ref(schedule->options);
    g_array_append_vals(copy->injections, schedule->injections->data, schedule->injections->len);
    g_array_append_vals(to->nodes, from->nodes->data, from->nodes->len);
    g_array_append_vals(to->events, from->events->data, from->events->len);
    to->horizon = from->horizon;
    for (uint32_t i = 0; i < to->events->len; i++) {
        EventSpec *event = schedule_event(copy, i);
        event->argument =
            event->argument ? g_string_chunk_insert(to->texts, event->argument) : NULL;
        event->value = event->value ? g_string_chunk_insert(to->texts, event->value) : NULL;
    }
    return copy;
}

void schedule_free(Schedule *schedule)
{
    g_hash_table_unref(schedule->options);
    scenario_free(schedule->scenario);
    g_array_unref(schedule->injections);
    g_free(schedule);
}

static int compare_events(const void *left, const void *right)
{
    const double a = ((const EventSpec *)left)->time;
    const double b = ((const EventSpec *)right)->time;
    return (a > b) - (a < b);
}

static int compare_injections(const void *left, const void *right)
{
    const double a = ((const Injection *)left)->start;
    const double b = ((const Injection *)right)->start;
    return (a > b) - (a < b);
}

/* GLib's sort is stable. */
void schedule_sort(Schedule *schedule)
{
    g_array_sort(schedule->scenario->events, compare_events);
    g_array_sort(schedule->injections, compare_injections);
}

double schedule_last_seconds(const Schedule *schedule)
{
    double last = 0;
    for (uint32_t i = 0; i < schedule->scenario->nodes->len; i++) {
        const NodeSpec *node = schedule_node(schedule, i);
        last = MAX(last, node->deadline < NO_DEADLINE ? node->deadline : node->start);
    }
    for (uint32_t i = 0; i < schedule->scenario->events->len; i++) {
        last = MAX(last, schedule_event(schedule, i)->time);
    }
    for (uint32_t i = 0; i < schedule->injections->len; i++) {
        const Injection *injection = schedule_injection(schedule, i);
        last = MAX(last, isfinite(injection->end) ? injection->end : injection->start);
    }
    return last;
}

/* With the fewest decimals that read back as the same number. */
static void append_real(GString *text, const char *before, double real)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    for (int decimals = 0; decimals <= DBL_DECIMAL_DIG; decimals++) {
        g_snprintf(digits, sizeof digits, "%.*f", decimals, real);
        if (g_ascii_strtod(digits, NULL) == real) {
            g_string_append_printf(text, "%s%s", before, digits);
            return;
        }
    }
    g_string_append_printf(text, "%s%s", before, g_ascii_dtostr(digits, sizeof digits, real));
}

static void append_options(GString *text, GHashTable *options)
{
    g_autoptr(GList) names = g_list_sort(g_hash_table_get_keys(options), (GCompareFunc)g_strcmp0);
    for (const GList *name = names; name != NULL; name = name->next) {
        g_string_append_printf(text, " --%s", (const char *)name->data);
        process_append_word(text, g_hash_table_lookup(options, name->data));
    }
}

static void append_node(GString *text, const NodeSpec *node)
{
    g_string_append_printf(text, "\nnode %" PRIu64, node->id);
    if (node->is_founder) {
        g_string_append(text, " founds");
    } else {
        g_string_append_printf(text, " joins through %" PRIu64, node->contact);
        append_real(text, " at ", node->start);
    }
    if (node->deadline < NO_DEADLINE) {
        append_real(text, " and leaves at ", node->deadline);
    }
}

static void append_event(GString *text, const EventSpec *event)
{
    append_real(text, "\n", event->time);
    g_string_append_printf(text, " %" PRIu64 " %s", event->node, kind_name(event->kind));
    if (event->argument != NULL) {
        g_string_append_printf(text, " %s", event->argument);
    }
    if (event->value != NULL) {
        g_string_append_printf(text, " %s", event->value);
    }
}

static void append_injection(GString *text, const Injection *injection)
{
    const bool is_crash = injection->kind >= INJECT_SENDER_CRASH;
    append_real(text, "\n", injection->start);
    g_string_append_printf(text, " %s", INJECTION_WORDS[injection->kind]);
    append_real(text, " ", is_crash ? injection->message : injection->probability);
    if (isfinite(injection->end)) {
        append_real(text, " until ", injection->end);
    }
    if (is_crash && isfinite(injection->down_seconds)) {
        append_real(text, " and rejoin after ", injection->down_seconds);
    }
}

char *schedule_format(const Schedule *schedule)
{
    const Scenario *scenario = schedule->scenario;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "protocol %s", schedule->protocol->name);
    append_options(text, schedule->options);
    g_string_append_printf(text, "\nseed %" PRIu64, schedule->seed);
    for (uint32_t i = 0; i < scenario->nodes->len; i++) {
        append_node(text, schedule_node(schedule, i));
    }
    for (uint32_t event = 0, injection = 0;
         event < scenario->events->len || injection < schedule->injections->len;) {
        if (injection == schedule->injections->len ||
            (event < scenario->events->len && schedule_event(schedule, event)->time <
                                                  schedule_injection(schedule, injection)->start)) {
            append_event(text, schedule_event(schedule, event++));
        } else {
            append_injection(text, schedule_injection(schedule, injection++));
        }
    }
    append_real(text, "\nhorizon ", scenario->horizon);
    return g_string_free(g_string_append_c(text, '\n'), FALSE);
}

/* Reading. A cursor is what is left of a line's words. */

typedef char *const *Cursor;

/* Moves past a phrase if that comes next. */
static bool skip(Cursor *cursor, const char *phrase)
{
    g_auto(GStrv) words = g_strsplit(phrase, " ", -1);
    Cursor next = *cursor;
    for (Cursor word = words; *word != NULL; word++, next++) {
        if (*next == NULL || g_ascii_strcasecmp(*next, *word) != 0) {
            return false;
        }
    }
    *cursor = next;
    return true;
}

static const char *take(Cursor *cursor)
{
    return **cursor != NULL ? *(*cursor)++ : "";
}

static bool take_time(Cursor *cursor, double *seconds, GError **error)
{
    return parse_real("the time", take(cursor), 0, MOST_SECONDS, seconds, error);
}

static bool take_id(Cursor *cursor, NodeId *id, GError **error)
{
    return parse_integer("the node", take(cursor), 0, UINT64_MAX, id, error);
}

static bool parse_protocol(Schedule *schedule, Cursor *cursor, ProtocolFinder find, GError **error)
{
    if (schedule->protocol != NULL) {
        return fail(error, "a second protocol; a schedule has one");
    }
    schedule->protocol = find(take(cursor), error);
    if (schedule->protocol == NULL) {
        return false;
    }
    while (**cursor != NULL) {
        const char *name = take(cursor);
        if (!g_str_has_prefix(name, "--") ||
            protocol_option(schedule->protocol, name + 2) == NULL) {
            return fail(error, "'%s' is no option of %s", name, schedule->protocol->name);
        }
        g_hash_table_insert(schedule->options, g_strdup(name + 2), g_strdup(take(cursor)));
    }
    g_autofree ProtocolSettings *settings =
        settings_parse(schedule->protocol, schedule->options, error);
    return settings != NULL;
}

static bool parse_node(Schedule *schedule, Cursor *cursor, uint32_t line, GError **error)
{
    NodeSpec node = {.deadline = NO_DEADLINE, .host = "host", .line = line};
    if (!take_id(cursor, &node.id, error)) {
        return false;
    }
    node.is_founder = skip(cursor, "founds");
    if (!node.is_founder && !skip(cursor, "joins through")) {
        return fail(error, "write 'node ID founds' or 'node ID joins through ID at TIME'");
    }
    if ((!node.is_founder && !take_id(cursor, &node.contact, error)) ||
        (!node.is_founder && skip(cursor, "at") && !take_time(cursor, &node.start, error)) ||
        (skip(cursor, "and leaves at") && !take_time(cursor, &node.deadline, error))) {
        return false;
    }
    g_array_append_val(schedule->scenario->nodes, node);
    return node.start <= node.deadline || fail(error, "the node leaves before it joins");
}

static bool parse_injection(Schedule *schedule, const char *start, InjectionKind kind,
                            Cursor *cursor, GError **error)
{
    Injection injection = {kind, .end = INFINITY, .down_seconds = INFINITY};
    const bool is_crash = kind >= INJECT_SENDER_CRASH;
    uint64_t message = 0;
    if (!parse_real("the time", start, 0, MOST_SECONDS, &injection.start, error) ||
        !(is_crash ? parse_integer("the message", take(cursor), 1, UINT32_MAX, &message, error)
                   : parse_real("the share", take(cursor), 0, 1, &injection.probability, error)) ||
        (skip(cursor, "until") && !take_time(cursor, &injection.end, error)) ||
        (is_crash && skip(cursor, "and rejoin after") &&
         !take_time(cursor, &injection.down_seconds, error))) {
        return false;
    }
    if (injection.end < injection.start || (is_crash && isinf(injection.end))) {
        return fail(error, "write 'until TIME', with a time that is not before the line's own");
    }
    injection.message = (uint32_t)message;
    g_array_append_val(schedule->injections, injection);
    return schedule->injections->len <= MOST_INJECTIONS ||
           fail(error, "this fault is beyond the limit of %d; use fewer", MOST_INJECTIONS);
}

/* Leaves the cursor where it is for a line of an events file. */
static bool parse_step(Schedule *schedule, Cursor *cursor, uint32_t line, ProtocolFinder find,
                       GError **error)
{
    if (skip(cursor, "protocol")) {
        return parse_protocol(schedule, cursor, find, error);
    }
    if (skip(cursor, "seed")) {
        return parse_integer("the seed", take(cursor), 0, UINT64_MAX, &schedule->seed, error);
    }
    if (skip(cursor, "horizon")) {
        return take_time(cursor, &schedule->scenario->horizon, error);
    }
    if (skip(cursor, "node")) {
        return parse_node(schedule, cursor, line, error);
    }
    const char *time = **cursor;
    if (!g_ascii_isdigit(*time) && *time != '.') {
        return fail(error, "a line starts with protocol, seed, node, horizon or a time, not '%s'",
                    time);
    }
    for (InjectionKind kind = 0; kind < INJECTION_KIND_COUNT; kind++) {
        Cursor rest = *cursor + 1;
        if (skip(&rest, INJECTION_WORDS[kind])) {
            *cursor = rest;
            return parse_injection(schedule, time, kind, cursor, error);
        }
    }
    return true;
}

/* Blanks the line, unless it is an event. Only options may be quoted, so a value is plain text. */
static bool parse_line(Schedule *schedule, char *line, uint32_t number, ProtocolFinder find,
                       GError **error)
{
    g_autofree char *copy = g_strdup(line);
    char *rest = text_trim(copy);
    g_auto(GStrv) words = NULL;
    if (g_ascii_strncasecmp(rest, "protocol", strlen("protocol")) != 0) {
        g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
        rest[strcspn(rest, "#")] = '\0';
        for (const char *word = NULL; (word = text_next_word(&rest)) != NULL;) {
            g_strv_builder_add(builder, word);
        }
        words = g_strv_builder_end(builder);
    } else if (!g_shell_parse_argv(rest, NULL, &words, NULL)) {
        return fail(error, "a quotation mark is not closed");
    }
    Cursor cursor = words;
    if (*cursor != NULL && !parse_step(schedule, &cursor, number, find, error)) {
        return false;
    }
    if (cursor == words) {
        return true;
    }
    *line = '\0';
    return *cursor == NULL || fail(error, "'%s' is out of place", *cursor);
}

static bool check_horizon(const char *path, Schedule *schedule, GError **error)
{
    const double last = schedule_last_seconds(schedule);
    if (isnan(schedule->scenario->horizon)) {
        schedule->scenario->horizon = fmin(floor(last) + 1, MOST_SECONDS);
    }
    return last <= schedule->scenario->horizon ||
           fail_at(error, path, 0, "a step at %g is past the horizon; raise that, or leave it out",
                   last);
}

Schedule *schedule_parse(const char *path, const char *text, ProtocolFinder find, GError **error)
{
    g_autoptr(Schedule) schedule = schedule_new(NULL, 1);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    schedule->scenario->horizon = NAN;
    for (uint32_t i = 0; lines[i] != NULL; i++) {
        if (!parse_line(schedule, lines[i], i + 1, find, error)) {
            g_prefix_error(error, "%s:%u: ", path, i + 1);
            return NULL;
        }
    }
    if (schedule->protocol == NULL || schedule->scenario->nodes->len == 0) {
        fail_at(error, path, 0,
                "a schedule needs a line 'protocol NAME', and a line for each node");
        return NULL;
    }
    g_autofree ProtocolSettings *settings =
        settings_parse(schedule->protocol, schedule->options, NULL);
    const ScenarioRules rules = settings_rules(settings);
    g_autofree char *events = g_strjoinv("\n", lines);
    if (!events_parse(path, events, &rules, schedule->scenario, error) ||
        !check_horizon(path, schedule, error) ||
        !deployment_check(path, schedule->scenario, &rules, error)) {
        return NULL;
    }
    schedule_sort(schedule);
    return g_steal_pointer(&schedule);
}
