#include "sweep/definition/seeds.h"

#include "base/parse.h"

#include <inttypes.h>

static bool add_range(GArray *seeds, const char *text, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, "..", 2);
    uint64_t first = 0;
    uint64_t last = 0;
    if (!parse_integer("the seed", ends[0], 0, INT64_MAX, &first, error) ||
        !parse_integer("the last seed", ends[ends[1] != NULL], first, INT64_MAX, &last, error)) {
        return false;
    }
    if (last - first >= MOST_RUNS - seeds->len) {
        return fail(error, "there are more than %d seeds; split the experiment", MOST_RUNS);
    }
    for (guint i = 0; i < seeds->len; i++) {
        const uint64_t seed = g_array_index(seeds, uint64_t, i);
        if (seed >= first && seed <= last) {
            return fail(error, "the seed %" PRIu64 " appears twice; keep one", seed);
        }
    }
    for (uint64_t i = 0; i <= last - first; i++) {
        const uint64_t seed = first + i;
        g_array_append_val(seeds, seed);
    }
    return true;
}

GArray *seeds_read(const Definition *definition, const char *section, GError **error)
{
    g_auto(GStrv) ranges = g_key_file_has_key(definition->keys, section, "seeds", NULL)
                               ? definition_list(definition, section, "seeds", error)
                               : g_strsplit("1", ";", -1);
    if (ranges == NULL) {
        return NULL;
    }
    g_autoptr(GArray) seeds = g_array_new(false, false, sizeof(uint64_t));
    for (char **range = ranges; *range != NULL; range++) {
        if (!add_range(seeds, *range, error)) {
            definition_blame(definition, section, "seeds", error);
            return NULL;
        }
    }
    return g_steal_pointer(&seeds);
}
