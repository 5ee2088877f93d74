#include "scenario/platform/profile.h"

#include "base/parse.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

static const char *const KEYWORDS[] = {"PERIODICITY", "LOOPAFTER", "STOCHASTIC", "LOOP",     "DET",
                                       "NORM",        "NORMAL",    "GAUSS",      "GAUSSIAN", "EXP",
                                       "EXPONENTIAL", "UNIF",      "UNIFORM",    NULL};

typedef struct {
    GString *result;
    double least_value;
    double last_time;
} Reader;

static bool check_dated_value(Reader *reader, const GPtrArray *words, GError **error)
{
    if (words->len != 2) {
        return fail(error, "wrong number of values in a profile: %u; write TIME VALUE", words->len);
    }
    const double earlier = reader->last_time;
    double value = 0;
    return parse_real("the time", words->pdata[0], 0, 1e30, &reader->last_time, error) &&
           parse_real("the value", words->pdata[1], reader->least_value, 1e30, &value, error) &&
           (reader->last_time >= earlier ||
            fail(error, "the time %.15g comes after %.15g; sort the lines by time",
                 reader->last_time, earlier));
}

static bool append_line(Reader *reader, char *line, GError **error)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    bool has_keyword = false;
    for (char *word = text_next_word(&line); word != NULL; word = text_next_word(&line)) {
        g_autofree char *upper = g_ascii_strup(word, -1);
        double number = 0;
        if (g_strv_contains(KEYWORDS, upper)) {
            has_keyword = true;
        } else if (!parse_real("the value", word, -1e30, 1e30, &number, error)) {
            return false;
        }
        g_ptr_array_add(words, word);
        g_string_append_printf(reader->result, "%s ", upper);
    }
    g_string_append_c(reader->result, '\n');
    return has_keyword || words->len == 0 || check_dated_value(reader, words, error);
}

char *profile_normalize(const char *name, char *text, double least_value, GError **error)
{
    g_autoptr(GString) result = g_string_new(NULL);
    Reader reader = {result, least_value, 0};
    for (uint32_t number = 1; text != NULL; number++) {
        char *line = text_trim(text_next_line(&text));
        line[*line == '%' ? 0 : strcspn(line, "#")] = '\0';
        if (!append_line(&reader, line, error)) {
            g_prefix_error(error, "%s:%u: ", name, number);
            return NULL;
        }
    }
    return g_strdup(g_strchomp(result->str));
}

ProfileDates *profile_dates_new(double period)
{
    ProfileDates *dates = g_new(ProfileDates, 1);
    *dates = (ProfileDates){g_array_new(FALSE, FALSE, sizeof(double)), period};
    return dates;
}

void profile_dates_free(ProfileDates *dates)
{
    g_array_unref(dates->dates);
    g_free(dates);
}

void profile_dates_read(ProfileDates *dates, const char *profile)
{
    if (strstr(profile, "STOCHASTIC") != NULL) {
        return;
    }
    double last = 0;
    double pause = NAN;
    g_autofree char *text = g_strdup(profile);
    for (char *rest = text; rest != NULL;) {
        const char *line = text_next_line(&rest);
        char *end = NULL;
        const double date = g_ascii_strtod(line, &end);
        if (end != line && date >= last) {
            last = date;
            g_array_append_val(dates->dates, date);
        } else if (g_str_has_prefix(line, "PERIODICITY")) {
            dates->period = g_ascii_strtod(line + strlen("PERIODICITY"), NULL);
        } else if (g_str_has_prefix(line, "LOOPAFTER")) {
            pause = g_ascii_strtod(line + strlen("LOOPAFTER"), NULL);
        }
    }
    dates->period = isnan(pause) ? dates->period : last + pause;
}

static double first_beyond(const GArray *dates, double offset, double time)
{
    guint low = 0;
    for (guint high = dates->len; low < high;) {
        const guint middle = low + (high - low) / 2;
        if (offset + g_array_index(dates, double, middle) > time) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low < dates->len ? offset + g_array_index(dates, double, low) : INFINITY;
}

double profile_date_after(const ProfileDates *dates, double time)
{
    if (dates->period <= 0) {
        return first_beyond(dates->dates, 0, time);
    }
    const double round = floor(time / dates->period);
    return fmin(first_beyond(dates->dates, round * dates->period, time),
                first_beyond(dates->dates, (round + 1) * dates->period, time));
}
