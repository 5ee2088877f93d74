/* Users' text and our numbers, made fit to show. */
#pragma once

#include <glib.h>

/* Valid UTF-8 without the control characters that XML forbids. Free with g_free. */
char *format_printable(const char *text);
/* Appends text so that it stays text in HTML, SVG and their attributes. */
void format_markup(GString *markup, const char *text);
/* The same for Markdown, tables included. */
void format_markdown(GString *markdown, const char *text);

typedef struct {
    char text[48];
} Number;

/* With thousands separators, and at least three significant digits. Empty for NAN. */
Number format_number(double value);
/* With thousands separators and so many decimals. Negative decimals round to tens, and so on. */
Number format_fixed(double value, int decimals);
/* The decimals that show so many significant digits of a value other than 0. */
int format_decimals(double value, int digits);

/* Breaks text into printable lines of so many characters at most. Free with g_strfreev. */
GStrv format_wrap(const char *text, size_t columns);
/* Printable text, cut with an ellipsis if it has more characters. Free with g_free. */
char *format_shorten(const char *text, size_t columns);
