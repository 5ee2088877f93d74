#include "plot/format.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum {
    SIGNIFICANT_DIGITS = 3,
    MOST_DECIMALS = 9
};

char *format_printable(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *printable = g_string_new(NULL);
    for (const char *c = valid; *c != '\0'; c = g_utf8_next_char(c)) {
        const gunichar character = g_utf8_get_char(c);
        const bool is_forbidden =
            g_unichar_iscntrl(character) || character == 0xFFFE || character == 0xFFFF;
        g_string_append_unichar(printable, is_forbidden ? ' ' : character);
    }
    return g_string_free(printable, false);
}

void format_markup(GString *markup, const char *text)
{
    g_autofree char *printable = format_printable(text);
    g_autofree char *escaped = g_markup_escape_text(printable, -1);
    g_string_append(markup, escaped);
}

void format_markdown(GString *markdown, const char *text)
{
    g_autofree char *printable = format_printable(text);
    for (const char *c = printable; *c != '\0'; c++) {
        if (strchr("\\`*_[]<>|&#~$", *c) != NULL) {
            g_string_append_c(markdown, '\\');
        }
        g_string_append_c(markdown, *c);
    }
}

Number format_fixed(double value, int decimals)
{
    Number number = {""};
    if (isnan(value)) {
        return number;
    }
    if (decimals < 0) {
        value = round(value * pow(10, decimals)) * pow(10, -decimals);
    }
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%.*f", CLAMP(decimals, 0, MOST_DECIMALS), value);
    for (gssize end = (gssize)strcspn(text->str, ".") - 3; end > (text->str[0] == '-'); end -= 3) {
        g_string_insert_c(text, end, ',');
    }
    g_strlcpy(number.text, text->str, sizeof(number.text));
    return number;
}

int format_decimals(double value, int digits)
{
    /* The nudge keeps 0.1, stored as 0.0999..., in its decade. */
    return MIN(digits - 1 - (int)floor(log10(fabs(value)) + 1e-9), MOST_DECIMALS);
}

Number format_number(double value)
{
    const bool is_whole = isnan(value) || value == floor(value);
    return format_fixed(value, is_whole ? 0 : MAX(format_decimals(value, SIGNIFICANT_DIGITS), 0));
}

GStrv format_wrap(const char *text, size_t columns)
{
    g_autofree char *printable = format_printable(text);
    GPtrArray *lines = g_ptr_array_new();
    const char *rest = printable;
    while ((size_t)g_utf8_strlen(rest, -1) > columns) {
        const char *end = g_utf8_offset_to_pointer(rest, (glong)columns);
        const char *space = memrchr(rest + 1, ' ', (size_t)(end - rest));
        g_ptr_array_add(lines, g_strndup(rest, (gsize)((space != NULL ? space : end) - rest)));
        rest = space != NULL ? space + 1 : end;
    }
    g_ptr_array_add(lines, g_strdup(rest));
    g_ptr_array_add(lines, NULL);
    return (GStrv)g_ptr_array_free(lines, false);
}

char *format_shorten(const char *text, size_t columns)
{
    g_autofree char *printable = format_printable(text);
    if ((size_t)g_utf8_strlen(printable, -1) <= columns) {
        return g_steal_pointer(&printable);
    }
    *g_utf8_offset_to_pointer(printable, (glong)columns - 1) = '\0';
    return g_strconcat(printable, "…", NULL);
}
