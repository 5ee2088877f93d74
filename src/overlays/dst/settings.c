#include "dst/settings.h"

#include "base/parse.h"
#include "node/traversal.h"

enum {
    /* At 2% loss, three tries would wrongly bury a node every few periods in a tree of 1,000. */
    TRIES = 4,
    LEASE_TIMEOUTS = 24,
    LEASE_TIMEOUTS_A_STAGE = 8,
};

const OverlayOption DST_OPTIONS[] = {
    {"bounds", "A,B", "Least and most children of a DST group; A >= 2 and B >= 2A (default 2,4)"},
    {"reps", "POLICY",
     "How a DST node picks representatives: balanced, random or nearest (default balanced)"},
    {"groups", "RULES", "thesis, or near, which keeps each site's nodes together (default thesis)"},
    {"repair", "SECONDS", "Period at which DST nodes probe and mend the tree (default 0, never)"},
    TIMEOUT_OPTION,
    TRAVERSAL_BROADCAST_OPTION,
    {0}};

const char *const REPS_NAMES[] = {
    [REPS_BALANCED] = "balanced", [REPS_RANDOM] = "random", [REPS_NEAREST] = "nearest", NULL};

static bool parse_bounds(const char *text, DstSettings *settings, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, ",", -1);
    uint64_t least = 0;
    uint64_t most = 0;
    if (g_strv_length(parts) != 2 || !parse_integer("", parts[0], 2, INT32_MAX, &least, NULL) ||
        !parse_integer("", parts[1], 2 * least, INT32_MAX, &most, NULL)) {
        return fail(error,
                    "--bounds '%s' are illegal; write two whole numbers A,B with A >= 2 and "
                    "B >= 2A, such as 2,4",
                    text);
    }
    settings->least = (uint32_t)least;
    settings->most = (uint32_t)most;
    return true;
}

static bool parse_period(const char *text, double *seconds, GError **error)
{
    static const double shortest = 1e-3;
    return parse_real("--repair", text, 0, 1e9, seconds, error) &&
           (*seconds == 0 || *seconds >= shortest ||
            fail(error, "--repair '%s' is too short; give 0, or at least %g", text, shortest));
}

void *dst_configure(G_GNUC_UNUSED const Overlay *overlay, GHashTable *given, GError **error)
{
    DstSettings settings = {0};
    static const char *const group_rules[] = {"thesis", "near", NULL};
    uint32_t reps = 0;
    uint32_t groups = 0;
    if (!parse_bounds(overlay_option(given, "bounds", "2,4"), &settings, error) ||
        !parse_choice("--reps", overlay_option(given, "reps", "balanced"), REPS_NAMES, &reps,
                      error) ||
        !parse_choice("--groups", overlay_option(given, "groups", "thesis"), group_rules, &groups,
                      error) ||
        !parse_period(overlay_option(given, "repair", "0"), &settings.repair_seconds, error) ||
        !timeout_parse(given, &settings.timeout, error) ||
        !traversal_parse_broadcast(given, &settings.acknowledges_broadcasts, error)) {
        return NULL;
    }
    settings.reps = (RepsPolicy)reps;
    settings.follows_sites = groups == 1;
    return g_memdup2(&settings, sizeof settings);
}

void dst_describe(const void *settings, json_t *parameters)
{
    const DstSettings *dst = settings;
    json_object_set_new(parameters, "bounds", json_pack("[ii]", (int)dst->least, (int)dst->most));
    json_object_set_new(parameters, "reps", json_string(REPS_NAMES[dst->reps]));
    if (dst->follows_sites) {
        json_object_set_new(parameters, "groups", json_string("near"));
    }
    if (dst->repair_seconds > 0) {
        json_object_set_new(parameters, "repair", json_real(dst->repair_seconds));
    }
    if (dst->repair_seconds > 0 || dst->acknowledges_broadcasts) {
        json_object_set_new(parameters, "timeout", json_real(dst->timeout.seconds));
    }
    if (dst->acknowledges_broadcasts) {
        json_object_set_new(parameters, "broadcast", json_string("acknowledged"));
    }
}

void dst_adapt(void *settings, double round_trip_seconds)
{
    timeout_adapt(&((DstSettings *)settings)->timeout, round_trip_seconds);
}

double dst_maintenance_period(const void *settings)
{
    return ((const DstSettings *)settings)->repair_seconds;
}

const char *dst_remedy(const void *settings)
{
    return dst_maintenance_period(settings) == 0 ? "add --repair 30 to have the tree mend itself"
                                                 : NULL;
}

RetryPolicy dst_retry_policy(const DstSettings *settings)
{
    return (RetryPolicy){settings->timeout.seconds, TRIES};
}

double dst_lease_seconds(const DstSettings *settings, uint64_t scope)
{
    return settings->timeout.seconds * (double)(LEASE_TIMEOUTS + LEASE_TIMEOUTS_A_STAGE * scope);
}
