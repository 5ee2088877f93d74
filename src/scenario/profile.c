#include "scenario/profile.h"

#include "base/parse.h"
#include "base/text.h"

#include <string.h>

static const char *const KEYWORDS[] = {"PERIODICITY", "LOOPAFTER", "STOCHASTIC", "LOOP",     "DET",
                                       "NORM",        "NORMAL",    "GAUSS",      "GAUSSIAN", "EXP",
                                       "EXPONENTIAL", "UNIF",      "UNIFORM",    NULL};

static bool append_line(GString *result, char *line, double *last_time, GError **error)
{
    uint32_t number_count = 0;
    bool has_keyword = false;
    double time = 0;
    for (const char *word = text_next_word(&line); word != NULL; word = text_next_word(&line)) {
        g_autofree char *upper = g_ascii_strup(word, -1);
        double number = 0;
        if (g_strv_contains(KEYWORDS, upper)) {
            has_keyword = true;
        } else if (!parse_real("the profile's value", word, 0, 1e30, &number, error)) {
            return false;
        } else if (number_count++ == 0) {
            time = number;
        }
        g_string_append_printf(result, "%s ", upper);
    }
    g_string_append_c(result, '\n');
    if (has_keyword || number_count == 0) {
        return true;
    }
    if (number_count != 2) {
        return fail(error, "wrong number of values in a profile: %u; write TIME VALUE",
                    number_count);
    }
    if (time < *last_time) {
        return fail(error, "the profile's time %.15g comes after %.15g; sort the lines by time",
                    time, *last_time);
    }
    *last_time = time;
    return true;
}

char *profile_normalize(const char *name, char *text, GError **error)
{
    g_autoptr(GString) result = g_string_new(NULL);
    double last_time = 0;
    for (uint32_t number = 1; text != NULL; number++) {
        char *line = text_next_line(&text);
        line = text_trim(line);
        line[*line == '%' ? 0 : strcspn(line, "#")] = '\0';
        if (!append_line(result, line, &last_time, error)) {
            g_prefix_error(error, "%s:%u: ", name, number);
            return NULL;
        }
    }
    return g_strdup(g_strchomp(result->str));
}
