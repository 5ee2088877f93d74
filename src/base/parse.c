#include "base/parse.h"

#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static bool only_holds(const char *text, const char *characters)
{
    return text[0] != '\0' && text[strspn(text, characters)] == '\0';
}

/* Reads on through up to `*room` digits. Large inputs are little else, so this comes first. */
static const char *read_digits(const char *text, uint64_t *number, uint32_t *room)
{
    uint64_t sum = *number;
    uint32_t left = *room;
    for (; *text >= '0' && *text <= '9' && left > 0; text++, left--) {
        sum = sum * 10 + (uint64_t)(*text - '0');
    }
    *number = sum;
    *room = left;
    return text;
}

static bool parse_plain_integer(const char *text, uint64_t *value)
{
    *value = 0;
    const char *end = read_digits(text, value, &(uint32_t){19});
    return end > text && *end == '\0';
}

/* With 15 digits at most, both terms of the division are exact, and so it rounds as strtod does. */
static bool parse_plain_real(const char *text, double *value)
{
    uint64_t digits = 0;
    uint32_t room = 15;
    const char *point = read_digits(text, &digits, &room);
    const char *end = *point == '.' ? read_digits(point + 1, &digits, &room) : point;
    double scale = 1;
    for (const char *decimal = point + 1; decimal < end; decimal++) {
        scale *= 10;
    }
    *value = (double)digits / scale;
    return point > text && *end == '\0';
}

bool parse_integer(const char *what, const char *text, uint64_t least, uint64_t most,
                   uint64_t *value, GError **error)
{
    uint64_t plain = 0;
    if (parse_plain_integer(text, &plain) && plain >= least && plain <= most) {
        *value = plain;
        return true;
    }
    g_autofree char *bare = g_strstrip(g_strdup(text));
    const bool has_sign = bare[0] == '-' || bare[0] == '+';
    const char *digits = has_sign ? bare + 1 : bare;
    const char *cause = NULL;
    guint64 number = 0;
    if (!only_holds(digits, "0123456789")) {
        cause = "is non-numeric or not whole";
    } else if (bare[0] == '-') {
        cause = "is negative";
    } else if (!g_ascii_string_to_unsigned(digits, 10, 0, UINT64_MAX, &number, NULL)) {
        cause = "overflows 64 bits";
    } else if (number < least || number > most) {
        cause = "is out of range";
    }
    if (cause != NULL) {
        return fail(error, "%s '%s' %s; write a whole number from %" PRIu64 " to %" PRIu64, what,
                    bare, cause, least, most);
    }
    *value = number;
    return true;
}

bool parse_real(const char *what, const char *text, double least, double most, double *value,
                GError **error)
{
    double plain = 0;
    if (parse_plain_real(text, &plain) && plain >= least && plain <= most) {
        *value = plain;
        return true;
    }
    g_autofree char *bare = g_strstrip(g_strdup(text));
    if (strchr(bare, ',') != NULL && only_holds(bare, "0123456789+-.,eE")) {
        return fail(error,
                    "%s '%s' is ambiguous: a comma may mark decimals or thousands; write a decimal "
                    "point and no separator",
                    what, bare);
    }
    char *end = NULL;
    const double number = g_ascii_strtod(bare, &end);
    const char *cause = NULL;
    if (text_typeset_minus(bare) > 0) {
        cause = "starts with a typeset minus sign or dash, not the keyboard's '-'";
    } else if (!only_holds(bare, "0123456789+-.eE") || *end != '\0') {
        cause = "is non-numeric";
    } else if (number < 0 && least >= 0) {
        cause = "is negative";
    } else if (!isfinite(number)) {
        cause = "overflows";
    } else if (number < least || number > most) {
        cause = "is out of range";
    }
    if (cause != NULL) {
        return fail(error, "%s '%s' %s; write a number from %g to %g", what, bare, cause, least,
                    most);
    }
    *value = number + 0.0; /* Turns -0 into 0. */
    return true;
}

bool parse_choice(const char *what, const char *text, const char *const *names, uint32_t *index,
                  GError **error)
{
    g_autofree char *bare = g_strstrip(g_strdup(text));
    g_autoptr(GString) known = g_string_new(NULL);
    for (uint32_t i = 0; names[i] != NULL; i++) {
        if (g_ascii_strcasecmp(bare, names[i]) == 0) {
            *index = i;
            return true;
        }
        g_string_append_printf(known, "%s%s", i == 0 ? "" : ", ", names[i]);
    }
    return fail(error, "%s '%s' is unknown; choose among %s", what, bare, known->str);
}
