#include "net/platform/factor.h"

#include <math.h>
#include <string.h>

typedef struct {
    double above_bytes;
    double value;
} FactorStep;

static gint compare_steps(gconstpointer left, gconstpointer right)
{
    const double a = ((const FactorStep *)left)->above_bytes;
    const double b = ((const FactorStep *)right)->above_bytes;
    return (a > b) - (a < b);
}

/* The number must end the text, or stand before a colon. Returns where it ends, or NULL. */
static const char *read_number(const char *text, double *number)
{
    char *end = NULL;
    *number = g_ascii_strtod(text, &end);
    return end != text && isfinite(*number) && *number >= 0 && strchr(":", *end) != NULL ? end
                                                                                         : NULL;
}

bool factor_parse(const char *text, Factor *factor)
{
    *factor = (Factor){1, NULL};
    if (strpbrk(text, ":;") == NULL) {
        return read_number(text, &factor->base) != NULL;
    }
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(FactorStep));
    g_auto(GStrv) parts = g_strsplit(text, ";", -1);
    for (char **part = parts; *part != NULL; part++) {
        if (**part == '\0') {
            continue;
        }
        FactorStep step;
        const char *colon = read_number(*part, &step.above_bytes);
        if (colon == NULL || *colon != ':' || read_number(colon + 1, &step.value) == NULL) {
            return false;
        }
        g_array_append_val(steps, step);
    }
    g_array_sort(steps, compare_steps);
    factor->steps = g_steal_pointer(&steps);
    return true;
}

double factor_at(const Factor *factor, uint64_t bytes)
{
    double value = factor->base;
    for (guint i = 0; factor->steps != NULL && i < factor->steps->len; i++) {
        const FactorStep *step = &g_array_index(factor->steps, FactorStep, i);
        value = (double)bytes > step->above_bytes ? step->value : value;
    }
    return value;
}

bool factor_has_zero(const Factor *factor)
{
    bool has_zero = factor->base == 0;
    for (guint i = 0; factor->steps != NULL && i < factor->steps->len; i++) {
        has_zero |= g_array_index(factor->steps, FactorStep, i).value == 0;
    }
    return has_zero;
}
