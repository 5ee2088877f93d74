#include "scenario/platform/quantity.h"

#include "base/parse.h"

#include <math.h>
#include <string.h>

static const struct {
    const char *base_unit;
    const char *units;
    const char *examples;
} QUANTITIES[] = {
    [QUANTITY_SPEED] = {"f", "^([kMGTPEZY]?f|(kilo|mega|giga|tera|peta|exa|zeta|yotta)?flops)$",
                        "f, kf, Mf or Gf"},
    [QUANTITY_BANDWIDTH] = {"Bps", "^([kMGTPEZY]|[KMGTPEZY]i)?[Bb]ps$",
                            "Bps, kBps, MBps or GBps (bps for bits)"},
    [QUANTITY_LATENCY] = {"s", "^([wdhm]|[munp]?s)$", "s, ms, us or ns"},
};

static bool is_unit(Quantity quantity, const char *unit)
{
    static GRegex *patterns[G_N_ELEMENTS(QUANTITIES)];
    if (patterns[quantity] == NULL) {
        patterns[quantity] = g_regex_new(QUANTITIES[quantity].units, G_REGEX_RAW, 0, NULL);
    }
    return g_regex_match(patterns[quantity], unit, 0, NULL);
}

static bool append_item(GString *result, const char *what, const char *item, Quantity quantity,
                        bool may_be_zero, GError **error)
{
    char *end = NULL;
    g_ascii_strtod(item, &end);
    g_autofree char *digits = end == item ? g_strdup(item) : g_strndup(item, (size_t)(end - item));
    double number = 0;
    if (!parse_real(what, digits, 0, 1e30, &number, error)) {
        return false;
    }
    if (number == 0 && !may_be_zero) {
        return fail(error, "%s '%s' lets nothing through; write a value above zero", what, item);
    }
    const char *unit = end + strspn(end, " ");
    if (*unit != '\0' && !is_unit(quantity, unit)) {
        return fail(error, "%s '%s' has the unknown unit '%s'; use %s", what, item, unit,
                    QUANTITIES[quantity].examples);
    }
    g_string_append_printf(result, "%s%s%s", result->len > 0 ? "," : "", digits,
                           *unit != '\0' ? unit : QUANTITIES[quantity].base_unit);
    return true;
}

/* SimGrid would read "1,5Gf" as the two speeds 1 and 5Gf. */
static bool has_ambiguous_comma(const char *text, Quantity quantity)
{
    for (const char *comma = strchr(text, ','); comma != NULL; comma = strchr(comma + 1, ',')) {
        if (quantity == QUANTITY_LATENCY ||
            (comma > text && g_ascii_isdigit(comma[-1]) && g_ascii_isdigit(comma[1]))) {
            return true;
        }
    }
    return false;
}

char *quantity_normalize(const char *what, const char *text, Quantity quantity, bool may_be_zero,
                         GError **error)
{
    if (has_ambiguous_comma(text, quantity)) {
        fail(error,
             "%s '%s' is ambiguous: a comma may mark decimals, thousands or a list; write a "
             "decimal point, and a unit after each item of a list",
             what, text);
        return NULL;
    }
    g_autoptr(GString) result = g_string_new(NULL);
    g_autofree char *items = g_strdup(text);
    for (char *rest = items; rest != NULL;) {
        const char *item = g_strstrip(strsep(&rest, quantity == QUANTITY_BANDWIDTH ? ",;" : ","));
        if (!append_item(result, what, item, quantity, may_be_zero, error)) {
            return NULL;
        }
    }
    return g_strdup(result->str);
}

bool quantity_bits(const char *what, const char *text, double *bits, GError **error)
{
    static const char PREFIXES[] = "KMGTPEZY";
    g_autofree char *normal = quantity_normalize(what, text, QUANTITY_BANDWIDTH, false, error);
    if (normal == NULL) {
        return false;
    }
    char *unit = NULL;
    *bits = g_ascii_strtod(normal, &unit);
    const char *prefix = strchr(PREFIXES, g_ascii_toupper(*unit));
    *bits *=
        prefix != NULL ? pow(unit[1] == 'i' ? 1024 : 1000, (double)(prefix - PREFIXES + 1)) : 1;
    *bits *= g_str_has_suffix(unit, "Bps") ? 8 : 1;
    return strchr(unit, ',') == NULL || fail(error, "%s '%s' is a list; give one rate", what, text);
}

bool quantity_seconds(const char *what, const char *text, double *seconds, GError **error)
{
    static const struct {
        const char *unit;
        double seconds;
    } UNITS[] = {{"w", 604800}, {"d", 86400}, {"h", 3600},  {"m", 60},
                 {"ms", 1e-3},  {"us", 1e-6}, {"ns", 1e-9}, {"ps", 1e-12}};
    g_autofree char *normal = quantity_normalize(what, text, QUANTITY_LATENCY, true, error);
    if (normal == NULL) {
        return false;
    }
    char *unit = NULL;
    *seconds = g_ascii_strtod(normal, &unit);
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
        *seconds *= g_str_equal(unit, UNITS[i].unit) ? UNITS[i].seconds : 1;
    }
    return true;
}
