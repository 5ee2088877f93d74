/* An experiment file as text: sections and keys, with the line numbers that GKeyFile forgets. */
#pragma once

#include "base/error.h"

typedef struct {
    char *path;
    char *text; /* In UTF-8. */
    GKeyFile *keys;
    GStrv sections;
    GHashTable *lines;
} Definition;

/* Keys, and the first word of a section, become lower case. Refuses one that appears twice. */
Definition *definition_load(const char *path, GError **error);
void definition_free(Definition *definition);

/* A section's keys in file order, none if it is absent. Free with g_strfreev. */
GStrv definition_keys(const Definition *definition, const char *section);
/* The text as written, without padding, or NULL. Free with g_free. */
char *definition_value(const Definition *definition, const char *section, const char *key);
/* The items between semicolons. Fails without one. */
GStrv definition_list(const Definition *definition, const char *section, const char *key,
                      GError **error);

/* Refuses any key but the known ones, which end with NULL. */
bool definition_check_keys(const Definition *definition, const char *section,
                           const char *const *known, GError **error);

/* Both return false, with an error that starts at the key's line, or the section's for NULL. */
bool definition_fail(const Definition *definition, const char *section, const char *key,
                     GError **error, const char *format, ...) G_GNUC_PRINTF(5, 6);
bool definition_blame(const Definition *definition, const char *section, const char *key,
                      GError **error);

/* The file's text with one key set, and all else as written. Free with g_free. */
char *definition_with(const Definition *definition, const char *section, const char *key,
                      const char *value);

/* NAME for the section "KIND NAME", or NULL. */
const char *section_name(const char *section, const char *kind);
/* Whether the text is made of lower-case letters, digits, dashes and underscores. */
bool is_plain_name(const char *text);
/* The position of the name in a list that ends with NULL, or -1. */
int name_position(char *const *names, const char *name);
