#include "scenario/generate_platform.h"
#include "cli/generate.h"
#include "scenario/input_limits.h"

#define FIELD(name) offsetof(ClusterPlan, name)

static const Option OPTIONS[] = {
    {"hosts", "N", "100", "Number of hosts", OPTION_INTEGER, FIELD(hosts), 1, MOST_HOSTS},
    {"speed", "SPEED", "1Gf", "Of each host", OPTION_TEXT, FIELD(speed), 0, 0},
    {"bandwidth", "RATE", "125MBps", "Of each host's link", OPTION_TEXT, FIELD(bandwidth), 0, 0},
    {"latency", "TIME", "50us", "Of each host's link", OPTION_TEXT, FIELD(latency), 0, 0},
    {"backbone", NULL, NULL, "All messages also cross one shared link", OPTION_FLAG,
     FIELD(has_backbone), 0, 0},
    {"backbone-bandwidth", "RATE", "2.25GBps", "Of that link", OPTION_TEXT,
     FIELD(backbone_bandwidth), 0, 0},
    {"backbone-latency", "TIME", "50us", "Of that link", OPTION_TEXT, FIELD(backbone_latency), 0,
     0},
    {0},
};

static bool check(const void *plan, GHashTable *given, GError **error)
{
    g_autoptr(GString) trial = g_string_new(NULL);
    return options_need(given, "backbone-bandwidth", "backbone", error) &&
           options_need(given, "backbone-latency", "backbone", error) &&
           generate_platform(plan, trial, error);
}

static bool write_text(const void *plan, G_GNUC_UNUSED char *const *operands, GString *text,
                       GError **error)
{
    return generate_platform(plan, text, error);
}

const Generator platform_generator = {
    "platform",          {"generate platform", "A cluster of equal hosts.", OPTIONS, 0},
    sizeof(ClusterPlan), check,
    write_text,
};
