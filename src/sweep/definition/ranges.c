#include "sweep/definition/ranges.h"

#include "sweep/definition/seeds.h"

#include <math.h>
#include <string.h>

#define NUMBER "([0-9]+(?:\\.[0-9]+)?)"
#define RANGE "^" NUMBER " *\\.\\. *" NUMBER "(?: +(step|times) +" NUMBER ")?$"
#define LIKE_A_RANGE "^" NUMBER " *\\.\\. *" NUMBER " "
#define ROUNDING 1e-12
#define LARGEST 1e11 /* Twelve digits show every value exactly. */

static double number_at(const GMatchInfo *match, int group, double fallback)
{
    g_autofree char *text = g_match_info_fetch(match, group);
    return text == NULL || text[0] == '\0' ? fallback : g_ascii_strtod(text, NULL);
}

static bool add_range(GPtrArray *values, const char *item, const GMatchInfo *match, GError **error)
{
    g_autofree char *word = g_match_info_fetch(match, 3);
    const bool multiplies = word != NULL && g_ascii_strcasecmp(word, "times") == 0;
    const double first = number_at(match, 1, 0);
    const double last = number_at(match, 2, 0);
    const double step = number_at(match, 4, 1);
    if (last < first || step <= multiplies || (multiplies && first == 0) || last > LARGEST) {
        return fail(error,
                    "the range '%s' %s; write one as in 1..5, 10..50 step 20 or 100..800 times 2",
                    item, last > LARGEST ? "is too large" : "never reaches its end");
    }
    for (int i = 0;; i++) {
        const double value = multiplies ? first * pow(step, i) : first + step * i;
        if (value > last * (1 + ROUNDING)) {
            return true;
        }
        if (values->len >= MOST_RUNS) {
            return fail(error, "the range '%s' makes more than %d values; split the experiment",
                        item, MOST_RUNS);
        }
        g_ptr_array_add(values, g_strdup_printf("%.12g", value));
    }
}

GStrv ranges_expand(char *const *items, GError **error)
{
    g_autoptr(GRegex) range = g_regex_new(RANGE, G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    for (; *items != NULL; items++) {
        g_autoptr(GMatchInfo) match = NULL;
        if (g_regex_match(range, *items, 0, &match)) {
            if (!add_range(values, *items, match, error)) {
                return NULL;
            }
        } else if (g_regex_match_simple(LIKE_A_RANGE, *items, 0, 0)) {
            fail(error, "the range '%s' is malformed; end it with 'step N' or 'times N'", *items);
            return NULL;
        } else {
            g_ptr_array_add(values, g_strdup(*items));
        }
    }
    g_ptr_array_add(values, NULL);
    return (GStrv)g_ptr_array_free(g_steal_pointer(&values), false);
}
