#include "cli/generate.h"
#include "scenario/generate/events.h"
#include "scenario/input_limits.h"

#define FIELD(name) offsetof(EventsPlan, name)

static const Option OPTIONS[] = {
    {"seed", "N", "1", "Seed of all draws", OPTION_INTEGER, FIELD(seed), 0, MOST_SEED},
    {"lookups", "N", "0", "Lookups of random keys", OPTION_INTEGER, FIELD(lookups), 0, MOST_EVENTS},
    {"opposite", NULL, NULL, "Each looks up its node's id with all --bits flipped instead",
     OPTION_FLAG, FIELD(has_opposite_keys), 0, 0},
    {"stores", "N", "0", "Values to put, and later get", OPTION_INTEGER, FIELD(stores), 0,
     MOST_EVENTS},
    {"bits", "M", NULL, "Numeric keys of this width (default: text keys)", OPTION_INTEGER,
     FIELD(bits), 1, 64},
    {"broadcasts", "N", "0", "Broadcasts", OPTION_INTEGER, FIELD(broadcasts), 0, MOST_EVENTS},
    {"broadcast-bytes", "N", NULL, "The payload of each (default: none)", OPTION_INTEGER,
     FIELD(broadcast_bytes), 0, MOST_PAYLOAD_BYTES},
    {"searches", "N", "0", "Searches for a random service", OPTION_INTEGER, FIELD(searches), 0,
     MOST_EVENTS},
    {"services", "N", "1", "Services on offer", OPTION_INTEGER, FIELD(services), 1, MOST_EVENTS},
    {"share", "FRACTION", "0.01", "Share of the members that offer each", OPTION_REAL, FIELD(share),
     0, 1},
    {"crashes", "N", "0", "Members that crash", OPTION_INTEGER, FIELD(crashes), 0, MOST_NODES},
    {"crash-fraction", "FRACTION", "0", "The same, as a share of the members", OPTION_REAL,
     FIELD(crash_fraction), 0, 1},
    {"crash-time", "SECONDS", NULL, "Of the first crash (default: before the requests)",
     OPTION_REAL, FIELD(crash_time), 0, MOST_SECONDS},
    {"crash-spread", "SECONDS", "0", "Time over which the crashes are spread", OPTION_REAL,
     FIELD(crash_spread), 0, MOST_SECONDS},
    {"rejoin-after", "SECONDS", NULL, "Each crashed node rejoins this much later (default: never)",
     OPTION_REAL, FIELD(rejoin_after), 1e-6, MOST_SECONDS},
    {"partition", "FRACTION", "0", "Share of the members that is cut off from the rest",
     OPTION_REAL, FIELD(partition), 0, 1},
    {"partition-time", "SECONDS", NULL, "When (default: before the requests)", OPTION_REAL,
     FIELD(partition_time), 0, MOST_SECONDS},
    {"partition-length", "SECONDS", "600", "For how long", OPTION_REAL, FIELD(partition_length),
     1e-6, MOST_SECONDS},
    {"start", "SECONDS", NULL, "Of the first phase (default: after the last join or departure)",
     OPTION_REAL, FIELD(start), 0, MOST_SECONDS},
    {"rate", "RATE", NULL, "Requests a second (default: 1, or enough to end in time)", OPTION_REAL,
     FIELD(rate), 1e-9, 1e6},
    {"arrivals", "even|poisson", "even", "Spacing of the requests", OPTION_CHOICE, FIELD(arrivals),
     0, 0},
    {"pause", "SECONDS", "10", "Between phases, and around a node's join and departure",
     OPTION_REAL, FIELD(pause), 1e-6, MOST_SECONDS},
    {"until", "SECONDS", NULL, "As for the run", OPTION_REAL, FIELD(timing.until), 0, MOST_SECONDS},
    {"relative-deadlines", NULL, NULL, "As for the run", OPTION_FLAG,
     FIELD(timing.has_relative_deadlines), 0, 0},
    {0},
};

static bool check(const void *plan, GHashTable *given, GError **error)
{
    return options_exclude(given, "crashes", "crash-fraction", error) &&
           options_need(given, "partition-time", "partition", error) &&
           options_need(given, "partition-length", "partition", error) &&
           (g_hash_table_contains(given, "crash-fraction") ||
            options_need(given, "rejoin-after", "crashes", error)) &&
           options_need(given, "opposite", "lookups", error) &&
           options_need(given, "opposite", "bits", error) &&
           options_need(given, "broadcast-bytes", "broadcasts", error) &&
           options_need(given, "services", "searches", error) &&
           options_need(given, "share", "searches", error) && events_plan_check(plan, error);
}

static bool write_text(const void *options, GHashTable *given, char *const *operands, GString *text,
                       GError **error)
{
    EventsPlan plan = *(const EventsPlan *)options;
    plan.gives_broadcast_bytes = g_hash_table_contains(given, "broadcast-bytes");
    return generate_events(&plan, operands[0], text, error);
}

const Generator events_generator = {
    "events",
    {"generate events DEPLOYMENT", "Offers, stores, faults and requests for a deployment's nodes.",
     OPTIONS, 1},
    sizeof(EventsPlan),
    check,
    write_text,
};
