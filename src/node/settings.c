#include "node/settings.h"

#include "base/parse.h"

#include <math.h>
#include <string.h>

enum {
    SHARED_TIMEOUT,
    SHARED_TRIES,
    SHARED_BROADCAST,
    MOST_TRIES = 100,
};

/* Up to here a double, and so any reader of JSON, holds every integer. */
static const double MOST_INTEGER = 0x1p53;
static const double SHORTEST_PERIOD_SECONDS = 1e-6;
static const double LEAST_DEFAULT_TIMEOUT_SECONDS = 0.5;
static const double ROUND_TRIPS_IN_TIMEOUT = 4;
/* The chance that a live peer is taken for dead. */
static const double TOLERATED_MISTAKES = 1e-6;

const ProtocolOption SHARED_OPTIONS[] = {
    [SHARED_TIMEOUT] = {"timeout", "SECONDS", "0.5",
                        "Wait for an answer: 4 round trips if that is more", SETTING_REAL,
                        NOT_IN_SETTINGS, 1e-6, 1e9, .explored = "3"},
    [SHARED_TRIES] = {"tries", "N", "1", "Time-outs before a peer counts as dead: more with --loss",
                      SETTING_INTEGER_32, NOT_IN_SETTINGS, 1, MOST_TRIES, "1 1 1 2",
                      .omits_default = true},
    [SHARED_BROADCAST] = {"broadcast", "plain|acknowledged", "plain",
                          "An acknowledged broadcast goes round dead entries", SETTING_CHOICE,
                          NOT_IN_SETTINGS, .explored = "plain acknowledged", .omits_default = true},
    {0},
};

const ProtocolOption *protocol_option(const Protocol *protocol, const char *name)
{
    const ProtocolOption *option = protocol->options;
    while (option->name != NULL && strcmp(option->name, name) != 0) {
        option++;
    }
    return option->name != NULL ? option : NULL;
}

size_t settings_field_size(const ProtocolOption *option)
{
    return option->type == SETTING_CHOICE || option->type == SETTING_INTEGER_32 ? sizeof(uint32_t)
           : option->type == SETTING_FREE_TEXT ? sizeof(const char *)
                                               : sizeof(uint64_t);
}

GHashTable *settings_given_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

bool option_is_given(const GivenOptions *given, const char *name)
{
    return g_hash_table_contains((GHashTable *)given, name);
}

const char *option_objection(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *sentence = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return g_intern_string(sentence);
}

typedef union {
    uint64_t integer;
    double real;
    uint32_t words[2]; /* A choice, a 32-bit integer or a pair. */
    const char *text;
} Value;

/* The simulator's copy of a shared option, or NULL for another. */
static void *shared_field(const ProtocolSettings *settings, const ProtocolOption *option)
{
    const void *const fields[] = {[SHARED_TIMEOUT] = &settings->retry_policy.timeout_seconds,
                                  [SHARED_TRIES] = &settings->retry_policy.tries,
                                  [SHARED_BROADCAST] = &settings->broadcast};
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        if (option->name == SHARED_OPTIONS[i].name) {
            return (void *)fields[i];
        }
    }
    return NULL;
}

static void set_value(ProtocolSettings *settings, const ProtocolOption *option, Value value)
{
    void *shared = shared_field(settings, option);
    if (shared != NULL) {
        memcpy(shared, &value, settings_field_size(option));
    }
    if (option->offset != NOT_IN_SETTINGS) {
        memcpy((char *)settings->own + option->offset, &value, settings_field_size(option));
    }
}

static Value get_value(const ProtocolSettings *settings, const ProtocolOption *option)
{
    const void *shared = shared_field(settings, option);
    Value value = {0};
    memcpy(&value, shared != NULL ? shared : (const char *)settings->own + option->offset,
           settings_field_size(option));
    return value;
}

static bool parse_word(const ProtocolOption *option, const char *what, const char *text,
                       uint32_t *word, GError **error)
{
    uint64_t integer = 0;
    const bool is_read = parse_integer(what, text, (uint64_t)fmin(option->least, UINT32_MAX),
                                       (uint64_t)fmin(option->most, UINT32_MAX), &integer, error);
    *word = (uint32_t)integer;
    return is_read;
}

static bool parse_pair(const ProtocolOption *option, const char *text, Value *value, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, ",", -1);
    return (g_strv_length(parts) == 2 && parse_word(option, "", parts[0], &value->words[0], NULL) &&
            parse_word(option, "", parts[1], &value->words[1], NULL)) ||
           fail(error,
                "--%s '%s' are illegal; write two whole numbers %s from %.0f to %.0f, such as %s",
                option->name, text, option->placeholder, option->least, option->most,
                option->fallback);
}

static bool parse_value(const ProtocolOption *option, const char *text, Value *value,
                        GError **error)
{
    g_autofree char *what = g_strconcat("--", option->name, NULL);
    g_auto(GStrv) choices = g_strsplit(option->placeholder, "|", -1);
    switch (option->type) {
    case SETTING_INTEGER:
        return parse_integer(what, text, (uint64_t)fmin(option->least, MOST_INTEGER),
                             (uint64_t)fmin(option->most, MOST_INTEGER), &value->integer, error);
    case SETTING_INTEGER_32:
        return parse_word(option, what, text, value->words, error);
    case SETTING_INTEGER_PAIR:
        return parse_pair(option, text, value, error);
    case SETTING_REAL:
        return parse_real(what, text, option->least, option->most, &value->real, error);
    case SETTING_CHOICE:
        return parse_choice(what, text, (const char *const *)choices, value->words, error);
    default:
        value->text = g_intern_string(text);
        return g_utf8_validate(text, -1, NULL) || fail(error, "%s is not UTF-8", what);
    }
}

static bool check_combination(ProtocolSettings *settings, GHashTable *given, GError **error)
{
    const Protocol *protocol = settings->protocol;
    const char *objection = protocol->refuse != NULL ? protocol->refuse(settings->own) : NULL;
    if (objection == NULL && protocol->configure != NULL) {
        objection = protocol->configure(settings->own, (const GivenOptions *)given);
    }
    if (objection != NULL) {
        return fail(error, "%s", objection);
    }
    const uint32_t bits = settings_id_bits(settings);
    if (bits < 1 || bits > 64) {
        return fail(error, "the overlay's ids must have 1 to 64 bits, not %u", bits);
    }
    const double period = settings_period(settings);
    return period == 0 || (period >= SHORTEST_PERIOD_SECONDS && isfinite(period)) ||
           fail(error, "the period of maintenance must be 0 or at least %g seconds, not %g",
                SHORTEST_PERIOD_SECONDS, period);
}

ProtocolSettings *settings_parse(const Protocol *protocol, GHashTable *given, GError **error)
{
    g_autofree ProtocolSettings *settings = g_malloc0(sizeof *settings + protocol->settings_size);
    *settings = (ProtocolSettings){protocol,
                                   {.tries = 1},
                                   .has_given_timeout = g_hash_table_contains(given, "timeout"),
                                   .has_given_tries = g_hash_table_contains(given, "tries")};
    for (const ProtocolOption *option = protocol->options; option->name != NULL; option++) {
        const char *text = g_hash_table_lookup(given, option->name);
        Value value = {0};
        if (!parse_value(option, text != NULL ? text : option->fallback, &value, error)) {
            return NULL;
        }
        set_value(settings, option, value);
    }
    return check_combination(settings, given, error) ? g_steal_pointer(&settings) : NULL;
}

static bool applies(const ProtocolSettings *settings, const ProtocolOption *option)
{
    return option->applies == NULL || option->applies(settings->own);
}

/* NULL if the overlay lacks it, or has an option of its own under that name. */
static const ProtocolOption *find_shared(const ProtocolSettings *settings, size_t index)
{
    const ProtocolOption *option = protocol_option(settings->protocol, SHARED_OPTIONS[index].name);
    return option != NULL && shared_field(settings, option) != NULL ? option : NULL;
}

void settings_expect_round_trip(ProtocolSettings *settings, double seconds, double backlog_seconds)
{
    const ProtocolOption *option = find_shared(settings, SHARED_TIMEOUT);
    if (option == NULL || settings->has_given_timeout) {
        return;
    }
    const double timeout =
        MAX(LEAST_DEFAULT_TIMEOUT_SECONDS, ROUND_TRIPS_IN_TIMEOUT * seconds + 2 * backlog_seconds);
    set_value(settings, option, (Value){.real = timeout});
    const double period = settings_period(settings);
    if (period > 0 && 2 * backlog_seconds > period) {
        warn_user("to allow for the longest queue of payloads, the default time-out is %.0f s, "
                  "so faults are noticed late; give --timeout if queues stay shorter",
                  timeout);
    }
}

void settings_expect_loss(ProtocolSettings *settings, double probability)
{
    const ProtocolOption *option = find_shared(settings, SHARED_TRIES);
    if (option == NULL || settings->has_given_tries || !applies(settings, option)) {
        return;
    }
    const double silence = 1 - (1 - probability) * (1 - probability);
    uint32_t tries = settings->retry_policy.tries;
    while (tries < MOST_TRIES && pow(silence, tries) > TOLERATED_MISTAKES) {
        tries++;
    }
    set_value(settings, option, (Value){.words = {tries}});
}

static json_t *describe_value(const ProtocolOption *option, Value value)
{
    g_auto(GStrv) choices = g_strsplit(option->placeholder, "|", -1);
    switch (option->type) {
    case SETTING_INTEGER:
        return json_integer((json_int_t)value.integer);
    case SETTING_INTEGER_32:
        return json_integer(value.words[0]);
    case SETTING_INTEGER_PAIR:
        return json_pack("[II]", (json_int_t)value.words[0], (json_int_t)value.words[1]);
    case SETTING_REAL:
        return json_real(value.real);
    case SETTING_CHOICE:
        return json_string(choices[value.words[0]]);
    default:
        return json_string(value.text);
    }
}

void settings_describe(const ProtocolSettings *settings, json_t *parameters)
{
    for (const ProtocolOption *option = settings->protocol->options; option->name != NULL;
         option++) {
        const Value value = get_value(settings, option);
        Value fallback = {0};
        parse_value(option, option->fallback, &fallback, NULL);
        if (applies(settings, option) &&
            !(option->omits_default && value.integer == fallback.integer)) {
            json_object_set_new(parameters, option->name, describe_value(option, value));
        }
    }
}

/* As a user would have written it. */
static char *spell(const json_t *value)
{
    if (json_is_array(value) && json_array_size(value) == 2) {
        g_autofree char *first = spell(json_array_get(value, 0));
        g_autofree char *second = spell(json_array_get(value, 1));
        return g_strconcat(first, ",", second, NULL);
    }
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    return g_strdup(json_is_number(value)
                        ? g_ascii_dtostr(number, sizeof number, json_number_value(value))
                    : json_is_string(value) ? json_string_value(value)
                                            : "");
}

ProtocolSettings *settings_from_summary(const Protocol *protocol, const json_t *parameters,
                                        GError **error)
{
    g_autoptr(GHashTable) given = settings_given_new();
    for (const ProtocolOption *option = protocol->options; option->name != NULL; option++) {
        const json_t *value = json_object_get(parameters, option->name);
        if (value != NULL) {
            g_hash_table_insert(given, g_strdup(option->name), spell(value));
        }
    }
    return settings_parse(protocol, given, error);
}

uint32_t settings_id_bits(const ProtocolSettings *settings)
{
    return settings->protocol->id_bits != NULL ? settings->protocol->id_bits(settings->own) : 64;
}

double settings_period(const ProtocolSettings *settings)
{
    return settings->protocol->period != NULL ? settings->protocol->period(settings->own) : 0;
}

uint32_t settings_copies(const ProtocolSettings *settings)
{
    const Protocol *protocol = settings->protocol;
    return protocol->copies != NULL ? MAX(protocol->copies(settings->own), 1) : 1;
}

const char *settings_remedy(const ProtocolSettings *settings)
{
    if (settings->protocol->remedy != NULL) {
        return settings->protocol->remedy(settings->own);
    }
    return settings->protocol->maintain != NULL && settings_period(settings) == 0
               ? "the overlay's maintenance is off, so try it with a period above 0"
               : NULL;
}

ScenarioRules settings_rules(const ProtocolSettings *settings)
{
    const Protocol *protocol = settings->protocol;
    const KindSet traversals =
        KIND_BIT(KIND_BROADCAST) | KIND_BIT(KIND_OFFER) | KIND_BIT(KIND_SEARCH);
    const KindSet verbs = (protocol->leave != NULL ? KIND_BIT(KIND_LEAVE) : 0) |
                          (protocol->lookup != NULL ? KIND_BIT(KIND_LOOKUP) : 0) |
                          (protocol->put != NULL ? KIND_BIT(KIND_PUT) | KIND_BIT(KIND_DELETE) : 0) |
                          (protocol->get != NULL ? KIND_BIT(KIND_GET) : 0) |
                          (protocol->broadcast != NULL ? KIND_BIT(KIND_BROADCAST) : 0) |
                          (protocol->cover_all != NULL ? traversals : 0);
    return (ScenarioRules){.protocol = protocol->name,
                           .membership = protocol->is_static         ? MEMBERSHIP_STATIC
                                         : protocol->has_one_founder ? MEMBERSHIP_ONE_FOUNDER
                                                                     : MEMBERSHIP_MANY_FOUNDERS,
                           .verbs = verbs | FAULT_VERBS,
                           .id_bits = settings_id_bits(settings)};
}
