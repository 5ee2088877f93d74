/* Text as people save it. Every reader of a user's file starts here. */
#pragma once

#include "base/error.h"

#define TEXT_MOST_BYTES ((size_t)1 << 30)

/*
 * The file as valid UTF-8 with "\n" line ends and no byte-order mark, or NULL. It may be UTF-8,
 * UTF-16, UTF-32, the encoding that its XML declaration names, Latin-1 or Windows-1252.
 */
char *text_read(const char *path, GError **error);
/* The same with another limit, of whole GiB. */
char *text_read_up_to(const char *path, size_t most_bytes, GError **error);
/* The SHA-256 of the bytes that text_read last took from a path, even a pipe's, or NULL. */
const char *text_digest(const char *path);
/* As text_read, for bytes in memory. `name` stands for them in errors. */
char *text_decode(const char *name, const char *bytes, size_t size, GError **error);

/* These work in place, on valid UTF-8, and know every Unicode space. */
bool text_is_wide_space(const char *character);
static inline bool text_is_space(const char *character)
{
    return (guchar)*character < 0x80 ? g_ascii_isspace(*character) : text_is_wide_space(character);
}
char *text_trim(char *text);
/* Cut the next word or line from `*rest`, and return NULL when there is none. */
char *text_next_word(char **rest);
char *text_next_line(char **rest);

/* As "%" PRIu64 and "%.15g", for files with millions of numbers. */
void text_append_number(GString *text, uint64_t number);
void text_append_real(GString *text, double real);

/* The bytes of a minus sign or a dash that starts a number in place of '-'; else 0. */
size_t text_typeset_minus(const char *text);

/* The ending of an English noun after a count. */
static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

/* The number of single-character edits between two names, letter case aside. */
uint32_t text_distance(const char *left, const char *right);
/* " (did you mean 'PREFIXNAME'?)" for the nearest of the names, or "" if none is near. Free it. */
char *text_suggest(const char *typed, const char *const *names, const char *prefix);
