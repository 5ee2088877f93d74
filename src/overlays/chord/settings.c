#include "chord/settings.h"

static const double TIMEOUTS_IN_LONGEST_WAIT = 8;
static const double SHORTEST_SECONDS = 1e-6;

const char *const CHORD_BOOTSTRAPS[] = {"central", "leader", "circulate", NULL};
const char *const CHORD_JOINS[] = {"stabilize", "newcomer", "successor", NULL};
const char *const CHORD_LOOKUPS[] = {"recursive", "backtrack", "iterative", NULL};
const char *const CHORD_ROUNDS[] = {"full", "paper", NULL};

static bool repeats_requests(const void *settings)
{
    return !chord_is_eager(settings);
}

#define FIELD(name) offsetof(ChordSettings, name)

const ProtocolOption CHORD_OPTIONS[] = {
    {"bits", "M", "24", "Width of identifiers, 1 to 64", SETTING_INTEGER_32, FIELD(bits),
     .least = 1, .most = 64},
    {"bootstrap", "central|leader|circulate", "central", "How the founders get their tables",
     SETTING_CHOICE, .offset = FIELD(bootstrap)},
    {"join", "stabilize|newcomer|successor", "stabilize", "How a node enters", SETTING_CHOICE,
     .offset = FIELD(join)},
    {"lookup", "recursive|backtrack|iterative", "recursive", "How a lookup travels", SETTING_CHOICE,
     .offset = FIELD(lookup)},
    {"successors", "R", "8", "Length of the successor list", SETTING_INTEGER_32, FIELD(successors),
     .least = 1, .most = CHORD_MOST_SUCCESSORS},
    {"replicas", "K", "1", "Copies of each key, the owner's included", SETTING_INTEGER_32,
     FIELD(replicas), .least = 1, .most = CHORD_MOST_SUCCESSORS},
    {"stabilize", "SECONDS", "30", "Mean maintenance period, or 0 for none, as with an eager join",
     SETTING_REAL, FIELD(period_seconds), .most = 1e9},
    {TIMEOUT_OPTION(ChordSettings, timeout_seconds)},
    {TRIES_OPTION(ChordSettings, tries), .applies = repeats_requests},
    {"maintenance", "full|paper", "full", "What a round of maintenance refreshes", SETTING_CHOICE,
     FIELD(maintenance), .omits_default = true},
    {"samples", "S", "1", "Route through the nearest of a finger and its successors, S in all",
     SETTING_INTEGER_32, FIELD(samples), 1, CHORD_MOST_SUCCESSORS, .omits_default = true},
    {BROADCAST_OPTION(ChordSettings, broadcast)},
    {"cache", "C", "0", "Also route through the last C other nodes that were met in lookups",
     SETTING_INTEGER_32, FIELD(cache), 0, CHORD_MOST_SUCCESSORS, .omits_default = true},
    {0},
};

double chord_longest_wait_seconds(const ChordSettings *settings)
{
    return TIMEOUTS_IN_LONGEST_WAIT * settings->timeout_seconds;
}

static const char *find_objection(const ChordSettings *settings)
{
    const char *join = CHORD_JOINS[settings->join];
    if (chord_is_eager(settings) && settings->period_seconds > 0) {
        return option_objection("--join %s has no periodic maintenance, so --stabilize must be 0",
                                join);
    }
    if (chord_is_eager(settings) && settings->replicas > 1) {
        return option_objection("--join %s keeps no successor list, so --replicas must be 1", join);
    }
    if (chord_is_eager(settings) && settings->samples > 1) {
        return option_objection("--join %s keeps no successor list, so --samples must be 1", join);
    }
    if (chord_is_eager(settings) && settings->tries > 1) {
        return option_objection("--join %s cannot repeat a request, so --tries must be 1", join);
    }
    if (settings->maintenance == ROUND_PAPER && settings->period_seconds == 0) {
        return option_objection(
            "--maintenance paper needs --join stabilize and --stabilize above 0");
    }
    if (settings->cache > 0 && settings->period_seconds == 0) {
        return "--cache needs --join stabilize and --stabilize above 0, or it would never be "
               "mended";
    }
    if (settings->samples - 1 > settings->successors) {
        return option_objection("--samples %u needs --successors %u or more", settings->samples,
                                settings->samples - 1);
    }
    if (settings->period_seconds > 0 && settings->period_seconds < SHORTEST_SECONDS) {
        return option_objection("--stabilize must be 0 or at least %g", SHORTEST_SECONDS);
    }
    if (settings->replicas > settings->successors) {
        return option_objection("--replicas %u needs --successors %u or more", settings->replicas,
                                settings->replicas);
    }
    return NULL;
}

const char *chord_configure(void *data, const GivenOptions *given)
{
    ChordSettings *settings = data;
    settings->has_given_tries = option_is_given(given, "tries");
    if (chord_is_eager(settings) && !option_is_given(given, "stabilize")) {
        settings->period_seconds = 0;
    }
    const char *objection = find_objection(settings);
    if (chord_is_eager(settings)) {
        settings->successors = 1;
    }
    return objection;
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
    return chord->has_given_tries ? "live nodes may have been taken for dead, so try more --tries"
                                  : NULL;
}
