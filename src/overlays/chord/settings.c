#include "chord/settings.h"

#include "base/parse.h"
#include "node/traversal.h"

enum {
    OPTIONS_IN_EVERY_FOLDER = 8, /* The others are written only when they matter. */
};

static const double TIMEOUTS_IN_LONGEST_WAIT = 8;
static const double SHORTEST_SECONDS = 1e-6;
static const double LONGEST_SECONDS = 1e9;

const char *const CHORD_BOOTSTRAPS[] = {"central", "leader", "circulate", NULL};
const char *const CHORD_JOINS[] = {"stabilize", "newcomer", "successor", NULL};
const char *const CHORD_LOOKUPS[] = {"recursive", "backtrack", "iterative", NULL};
const char *const CHORD_ROUNDS[] = {"full", "paper", NULL};

const OverlayOption CHORD_OPTIONS[] = {
    {"bits", "M", "Width of identifiers, 1 to 64 (24)"},
    {"bootstrap", "central|leader|circulate", "How the founders get their tables (central)"},
    {"join", "stabilize|newcomer|successor", "How a node enters (stabilize)"},
    {"lookup", "recursive|backtrack|iterative", "How a lookup travels (recursive)"},
    {"successors", "R", "Length of the successor list (8)"},
    {"replicas", "K", "Copies of each key, the owner's included (1)"},
    {"stabilize", "SECONDS", "Mean maintenance period, or 0 for none (30; 0 with an eager join)"},
    TIMEOUT_OPTION,
    TRIES_OPTION,
    {"maintenance", "full|paper", "What a round of maintenance refreshes (full)"},
    {"samples", "S", "Route through the nearest of a finger and its successors, S in all (1)"},
    TRAVERSAL_BROADCAST_OPTION,
    {NULL, NULL, NULL}};

double chord_longest_wait_seconds(const ChordSettings *settings)
{
    return TIMEOUTS_IN_LONGEST_WAIT * settings->timeout.seconds;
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
    uint32_t round = 0;
    const bool ok = read_mode(given, "--bootstrap", CHORD_BOOTSTRAPS, &bootstrap, error) &&
                    read_mode(given, "--join", CHORD_JOINS, &join, error) &&
                    read_mode(given, "--lookup", CHORD_LOOKUPS, &lookup, error) &&
                    read_mode(given, "--maintenance", CHORD_ROUNDS, &round, error) &&
                    traversal_parse_broadcast(given, &settings->acknowledges_broadcasts, error);
    settings->maintenance = (RoundMode)round;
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
    return parse_real("--stabilize", period, 0, LONGEST_SECONDS, &settings->period_seconds,
                      error) &&
           timeout_parse(given, &settings->timeout, error) &&
           tries_parse(given, &settings->tries, error);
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
    if (chord_is_eager(settings) && settings->samples > 1) {
        return fail(error, "--join %s keeps no successor list, so --samples must be 1", join);
    }
    if (chord_is_eager(settings) && settings->tries.count > 1) {
        return fail(error, "--join %s cannot repeat a request, so --tries must be 1", join);
    }
    if (settings->maintenance == ROUND_PAPER && settings->period_seconds == 0) {
        return fail(error, "--maintenance paper needs --join stabilize and --stabilize above 0");
    }
    if (settings->samples - 1 > settings->successors) {
        return fail(error, "--samples %u needs --successors %u or more", settings->samples,
                    settings->samples - 1);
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

void *chord_configure(G_GNUC_UNUSED const Overlay *overlay, GHashTable *given, GError **error)
{
    ChordSettings settings = {0};
    if (!read_modes(given, &settings, error) ||
        !read_count(given, "--bits", "24", 64, &settings.bits, error) ||
        !read_count(given, "--successors", "8", CHORD_MOST_SUCCESSORS, &settings.successors,
                    error) ||
        !read_count(given, "--replicas", "1", CHORD_MOST_SUCCESSORS, &settings.replicas, error) ||
        !read_count(given, "--samples", "1", CHORD_MOST_SUCCESSORS, &settings.samples, error) ||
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
    json_object_set_new(parameters, "timeout", json_real(chord->timeout.seconds));
    if (chord->tries.count > 1) {
        json_object_set_new(parameters, "tries", json_integer(chord->tries.count));
    }
    if (chord->maintenance != ROUND_FULL) {
        json_object_set_new(parameters, "maintenance",
                            json_string(CHORD_ROUNDS[chord->maintenance]));
    }
    if (chord->samples > 1) {
        json_object_set_new(parameters, "samples", json_integer(chord->samples));
    }
    if (chord->acknowledges_broadcasts) {
        json_object_set_new(parameters, "broadcast", json_string("acknowledged"));
    }
}

void chord_adapt(void *settings, double round_trip_seconds)
{
    timeout_adapt(&((ChordSettings *)settings)->timeout, round_trip_seconds);
}

void chord_expect_loss(void *settings, double probability)
{
    ChordSettings *chord = settings;
    if (!chord_is_eager(chord)) {
        tries_expect_loss(&chord->tries, probability);
    }
}

const char *chord_remedy(const void *settings)
{
    const ChordSettings *chord = settings;
    if (chord_is_eager(chord)) {
        return "an eager ring repairs neither, so try --join stabilize";
    }
    if (chord->period_seconds == 0) {
        return "a ring without maintenance repairs neither, so try --stabilize 30";
    }
    if (chord->bootstrap != BOOTSTRAP_CENTRAL) {
        return "an election survives neither, so if the bootstrap never ended try --bootstrap "
               "central";
    }
    return chord->tries.is_given ? "live nodes may have been taken for dead, so try more --tries"
                                 : NULL;
}

ChordSettings *chord_settings_read(const json_t *parameters, GError **error)
{
    g_autoptr(GHashTable) given = overlay_options_read(CHORD_OPTIONS, parameters);
    for (size_t i = 0; i < OPTIONS_IN_EVERY_FOLDER; i++) {
        if (!g_hash_table_contains(given, CHORD_OPTIONS[i].name)) {
            fail(error, "the parameter \"%s\" is missing", CHORD_OPTIONS[i].name);
            return NULL;
        }
    }
    return chord_configure(NULL, given, error);
}
