#include "chord/settings.h"

#include "base/parse.h"

static const double LEAST_TIMEOUT_SECONDS = 0.5;
static const double ROUND_TRIPS_IN_TIMEOUT = 4;
static const double TIMEOUTS_IN_PATIENCE = 8;
static const double SHORTEST_SECONDS = 1e-6;
static const double LONGEST_SECONDS = 1e9;

const char *const CHORD_BOOTSTRAPS[] = {"central", "leader", "circulate", NULL};
const char *const CHORD_JOINS[] = {"stabilize", "newcomer", "successor", NULL};
const char *const CHORD_LOOKUPS[] = {"recursive", "backtrack", "iterative", NULL};

const OverlayOption CHORD_OPTIONS[] = {
    {"bits", "M", "Width of identifiers, 1 to 64 (24)"},
    {"bootstrap", "central|leader|circulate", "How the founders get their tables (central)"},
    {"join", "stabilize|newcomer|successor", "How a node enters (stabilize)"},
    {"lookup", "recursive|backtrack|iterative", "How a lookup travels (recursive)"},
    {"successors", "R", "Length of the successor list (8)"},
    {"replicas", "K", "Copies of each key, the owner's included (1)"},
    {"stabilize", "SECONDS", "Mean maintenance period, or 0 for none (30; 0 with an eager join)"},
    {"timeout", "SECONDS", "Wait before a peer counts as dead (4 round trips, 0.5 at least)"},
    {NULL, NULL, NULL}};

double chord_patience_seconds(const ChordSettings *settings)
{
    return TIMEOUTS_IN_PATIENCE * settings->timeout_seconds;
}

static bool read_mode(GHashTable *given, const char *option, const char *const *names,
                      uint32_t *mode, GError **error)
{
    return parse_choice(option, overlay_option(given, option + 2, names[0]), names, mode, error);
}

static bool read_modes(GHashTable *given, ChordSettings *settings, GError **error)
{
    uint32_t bootstrap = 0;
    uint32_t join = 0;
    uint32_t lookup = 0;
    const bool ok = read_mode(given, "--bootstrap", CHORD_BOOTSTRAPS, &bootstrap, error) &&
                    read_mode(given, "--join", CHORD_JOINS, &join, error) &&
                    read_mode(given, "--lookup", CHORD_LOOKUPS, &lookup, error);
    settings->bootstrap = (BootstrapMode)bootstrap;
    settings->join = (JoinMode)join;
    settings->lookup = (LookupMode)lookup;
    return ok;
}

static bool read_count(GHashTable *given, const char *option, const char *fallback, uint32_t most,
                       uint32_t *count, GError **error)
{
    uint64_t value = 0;
    const bool ok =
        parse_integer(option, overlay_option(given, option + 2, fallback), 1, most, &value, error);
    *count = (uint32_t)value;
    return ok;
}

static bool read_times(GHashTable *given, ChordSettings *settings, GError **error)
{
    const char *period = overlay_option(given, "stabilize", chord_is_eager(settings) ? "0" : "30");
    const char *timeout = overlay_option(given, "timeout", NULL);
    settings->has_given_timeout = timeout != NULL;
    settings->timeout_seconds = LEAST_TIMEOUT_SECONDS;
    return parse_real("--stabilize", period, 0, LONGEST_SECONDS, &settings->period_seconds,
                      error) &&
           (timeout == NULL || parse_real("--timeout", timeout, SHORTEST_SECONDS, LONGEST_SECONDS,
                                          &settings->timeout_seconds, error));
}

static bool check_combination(const ChordSettings *settings, GError **error)
{
    const char *join = CHORD_JOINS[settings->join];
    if (chord_is_eager(settings) && settings->period_seconds > 0) {
        return fail(error, "--join %s has no periodic maintenance, so --stabilize must be 0", join);
    }
    if (chord_is_eager(settings) && settings->replicas > 1) {
        return fail(error, "--join %s keeps no successor list, so --replicas must be 1", join);
    }
    if (settings->period_seconds > 0 && settings->period_seconds < SHORTEST_SECONDS) {
        return fail(error, "--stabilize must be 0 or at least %g", SHORTEST_SECONDS);
    }
    if (settings->replicas > settings->successors) {
        return fail(error, "--replicas %u needs --successors %u or more", settings->replicas,
                    settings->replicas);
    }
    return true;
}

void *chord_configure(GHashTable *given, GError **error)
{
    ChordSettings settings = {0};
    if (!read_modes(given, &settings, error) ||
        !read_count(given, "--bits", "24", 64, &settings.bits, error) ||
        !read_count(given, "--successors", "8", CHORD_MOST_SUCCESSORS, &settings.successors,
                    error) ||
        !read_count(given, "--replicas", "1", CHORD_MOST_SUCCESSORS, &settings.replicas, error) ||
        !read_times(given, &settings, error) || !check_combination(&settings, error)) {
        return NULL;
    }
    if (chord_is_eager(&settings)) {
        settings.successors = 1;
    }
    return g_memdup2(&settings, sizeof(settings));
}

void chord_describe(const void *settings, json_t *parameters)
{
    const ChordSettings *chord = settings;
    json_object_set_new(parameters, "bits", json_integer(chord->bits));
    json_object_set_new(parameters, "bootstrap", json_string(CHORD_BOOTSTRAPS[chord->bootstrap]));
    json_object_set_new(parameters, "join", json_string(CHORD_JOINS[chord->join]));
    json_object_set_new(parameters, "lookup", json_string(CHORD_LOOKUPS[chord->lookup]));
    json_object_set_new(parameters, "successors", json_integer(chord->successors));
    json_object_set_new(parameters, "replicas", json_integer(chord->replicas));
    json_object_set_new(parameters, "stabilize", json_real(chord->period_seconds));
    json_object_set_new(parameters, "timeout", json_real(chord->timeout_seconds));
}

void chord_adapt(void *settings, double round_trip_seconds)
{
    ChordSettings *chord = settings;
    if (!chord->has_given_timeout) {
        chord->timeout_seconds =
            MAX(LEAST_TIMEOUT_SECONDS, ROUND_TRIPS_IN_TIMEOUT * round_trip_seconds);
    }
}

static char *text_of(const json_t *value)
{
    if (json_is_string(value)) {
        return g_strdup(json_string_value(value));
    }
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return g_strdup(g_ascii_dtostr(text, sizeof(text), json_number_value(value)));
}

ChordSettings *chord_settings_read(const json_t *parameters, GError **error)
{
    g_autoptr(GHashTable) given = overlay_options_new();
    for (const OverlayOption *option = CHORD_OPTIONS; option->name != NULL; option++) {
        const json_t *value = json_object_get(parameters, option->name);
        if (!json_is_string(value) && !json_is_number(value)) {
            fail(error, "the parameter \"%s\" is missing", option->name);
            return NULL;
        }
        g_hash_table_insert(given, g_strdup(option->name), text_of(value));
    }
    return chord_configure(given, error);
}
