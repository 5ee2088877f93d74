#include "dst/settings.h"

#include "base/parse.h"

const OverlayOption DST_OPTIONS[] = {
    {"bounds", "A,B", "Least and most children of a DST group; A >= 2 and B >= 2A (default 2,4)"},
    {"reps", "POLICY",
     "How a DST node picks representatives: balanced, random or nearest (default balanced)"},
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

void *dst_configure(GHashTable *given, GError **error)
{
    DstSettings settings = {0};
    uint32_t reps = 0;
    if (!parse_bounds(overlay_option(given, "bounds", "2,4"), &settings, error) ||
        !parse_choice("--reps", overlay_option(given, "reps", "balanced"), REPS_NAMES, &reps,
                      error)) {
        return NULL;
    }
    settings.reps = (RepsPolicy)reps;
    return g_memdup2(&settings, sizeof settings);
}

void dst_describe(const void *settings, json_t *parameters)
{
    const DstSettings *dst = settings;
    json_object_set_new(parameters, "bounds", json_pack("[ii]", (int)dst->least, (int)dst->most));
    json_object_set_new(parameters, "reps", json_string(REPS_NAMES[dst->reps]));
}
