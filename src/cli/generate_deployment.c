#include "cli/generate.h"
#include "scenario/generate/deployment.h"
#include "scenario/input_limits.h"

#define FIELD(name) offsetof(DeploymentPlan, name)

static const Option OPTIONS[] = {
    {"nodes", "N", "100", "Nodes of the build-up, founders included", OPTION_INTEGER, FIELD(nodes),
     1, MOST_NODES},
    {"founders", "N", "1", "Nodes that exist from time 0", OPTION_INTEGER, FIELD(founders), 1,
     MOST_NODES},
    {"seed", "N", "1", "Seed of all draws", OPTION_INTEGER, FIELD(seed), 0, MOST_SEED},
    {"bits", "M", "24", "Width of the random, distinct ids", OPTION_INTEGER, FIELD(bits), 1, 64},
    {"sequential", NULL, NULL, "Ids 0, 1, 2... instead", OPTION_FLAG, FIELD(has_sequential_ids), 0,
     0},
    {"contacts", "random|founder", "random", "Whom newcomers join through", OPTION_CHOICE,
     FIELD(contacts), 0, 0},
    {"interval", "SECONDS", "10", "Between two joins, then two departures", OPTION_REAL,
     FIELD(interval), 0, MOST_SECONDS},
    {"leave", "FRACTION", "0", "Share of the nodes that leave after the build-up", OPTION_REAL,
     FIELD(leave_fraction), 0, 1},
    {"pause", "SECONDS", "100", "Before the burst, and before the churn", OPTION_REAL, FIELD(pause),
     0, MOST_SECONDS},
    {"burst-joins", "N", "0", "Joins in the burst", OPTION_INTEGER, FIELD(burst_joins), 0,
     MOST_NODES},
    {"burst-leaves", "N", "0", "Departures in the burst", OPTION_INTEGER, FIELD(burst_leaves), 0,
     MOST_NODES},
    {"burst-interval", "SECONDS", "0", "Between two operations of the burst", OPTION_REAL,
     FIELD(burst_interval), 0, MOST_SECONDS},
    {"churn-rate", "RATE", "0", "Poisson arrivals a second", OPTION_REAL, FIELD(churn_rate), 0,
     1e6},
    {"churn-duration", "SECONDS", "1000", "How long the churn lasts", OPTION_REAL,
     FIELD(churn_duration), 0, MOST_SECONDS},
    {"lifetime", "exponential|weibull|pareto", "exponential", "Law of lifetimes under churn",
     OPTION_CHOICE, FIELD(lifetime), 0, 0},
    {"mean-lifetime", "SECONDS", NULL, "Their mean (default: members / rate)", OPTION_REAL,
     FIELD(mean_lifetime), 1e-6, MOST_SECONDS},
    {"shape", "K", NULL, "Their shape (default 0.5 for weibull, 2 for pareto)", OPTION_REAL,
     FIELD(shape), 0.05, 100},
    {"deadline", "SECONDS", NULL, "Of the nodes that stay (default: 1000 s or more after the rest)",
     OPTION_REAL, FIELD(deadline), 0, MOST_SECONDS},
    {"hosts", "N", NULL, "Use a generated cluster of N hosts (default: --nodes)", OPTION_INTEGER,
     FIELD(hosts), 1, MOST_HOSTS},
    {"platform", "FILE", NULL, "Use this platform's hosts", OPTION_TEXT, FIELD(platform), 0, 0},
    {"availability", "FILE", NULL,
     "Instead of the phases, a node for each session of this .avt trace", OPTION_TEXT,
     FIELD(availability), 0, 0},
    {"from", "SECONDS", "0", "Where the window of the trace starts", OPTION_REAL,
     FIELD(from_seconds), 0, MOST_SECONDS},
    {"duration", "SECONDS", NULL, "Of the window (default: to the trace's end)", OPTION_REAL,
     FIELD(duration), 1e-6, MOST_SECONDS},
    {"peers", "N", NULL, "Take only the first N peers of the trace", OPTION_INTEGER, FIELD(peers),
     1, MOST_NODES},
    {"warm-up", "SECONDS", "0", "Time before the window, in which those already online join",
     OPTION_REAL, FIELD(warm_up), 0, MOST_SECONDS},
    {0},
};

static bool check(const void *plan, GHashTable *given, GError **error)
{
    static const char *const OF_PHASES[] = {"nodes",          "interval",    "leave",
                                            "pause",          "burst-joins", "burst-leaves",
                                            "burst-interval", "churn-rate",  NULL};
    return options_exclude_all(given, "availability", OF_PHASES, error) &&
           options_need(given, "from", "availability", error) &&
           options_need(given, "duration", "availability", error) &&
           options_need(given, "peers", "availability", error) &&
           options_need(given, "warm-up", "availability", error) &&
           options_exclude(given, "hosts", "platform", error) &&
           options_need(given, "churn-duration", "churn-rate", error) &&
           options_need(given, "lifetime", "churn-rate", error) &&
           options_need(given, "mean-lifetime", "churn-rate", error) &&
           deployment_plan_check(plan, error);
}

static bool write_text(const void *plan, G_GNUC_UNUSED GHashTable *given,
                       G_GNUC_UNUSED char *const *operands, GString *text, GError **error)
{
    return generate_deployment(plan, text, error);
}

const Generator deployment_generator = {
    "deployment",
    {"generate deployment", "Nodes that join, then departures, a burst and churn; or a trace's.",
     OPTIONS, 0},
    sizeof(DeploymentPlan),
    check,
    write_text,
};
