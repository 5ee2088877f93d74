#include "sweep/definition/definition.h"

#include "base/text.h"

#include <string.h>

static char *place_of(const char *section, const char *key)
{
    return g_strconcat(section, "\n", key, NULL);
}

static bool note_line(Definition *definition, const char *section, const char *key, guint line,
                      GError **error)
{
    char *place = place_of(section, key);
    const guint earlier = GPOINTER_TO_UINT(g_hash_table_lookup(definition->lines, place));
    g_hash_table_replace(definition->lines, place, GUINT_TO_POINTER(line));
    return earlier == 0 ||
           fail_at(error, definition->path, line, "'%s' already appears on line %u; keep one",
                   key != NULL ? key : section, earlier);
}

static void lower_in_place(char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        text[i] = g_ascii_tolower(text[i]);
    }
}

/*
 * GKeyFile would let a repeated key win in silence, and names no line in its errors. `plain` gets
 * the text with its keys, and the first word of its sections, in lower case.
 */
static bool index_lines(Definition *definition, GString *plain, GError **error)
{
    g_auto(GStrv) lines = g_strsplit(definition->text, "\n", -1);
    const char *section = NULL;
    for (guint i = 0; lines[i] != NULL; i++) {
        char *line = g_strstrip(lines[i]);
        char *equals = strchr(line, '=');
        const char *key = NULL;
        if (line[0] == '\0' || line[0] == '#') {
            continue;
        }
        lower_in_place(line, strcspn(line, line[0] == '[' ? " " : "="));
        g_string_append_printf(plain, "%s\n", line);
        if (line[0] == '[' && g_str_has_suffix(line, "]")) {
            line[strlen(line) - 1] = '\0';
            section = line + 1;
        } else if (section != NULL && equals != NULL && equals != line) {
            *equals = '\0';
            key = g_strchomp(line);
        } else {
            return fail_at(error, definition->path, i + 1, "expected %s or a # comment",
                           section == NULL ? "a [section]" : "'key = value', a [section]");
        }
        if (!note_line(definition, section, key, i + 1, error)) {
            return false;
        }
    }
    return true;
}

static bool parse(Definition *definition, GError **error)
{
    g_autoptr(GString) plain = g_string_new(NULL);
    if (!index_lines(definition, plain, error)) {
        return false;
    }
    g_autoptr(GError) cause = NULL;
    if (!g_key_file_load_from_data(definition->keys, plain->str, (gsize)-1,
                                   G_KEY_FILE_KEEP_TRANSLATIONS, &cause)) {
        return fail_at(error, definition->path, 0, "%s", cause->message);
    }
    definition->sections = g_key_file_get_groups(definition->keys, NULL);
    return definition->sections[0] != NULL ||
           fail_at(error, definition->path, 0,
                   "the file is empty; describe an experiment, starting with [experiment]");
}

Definition *definition_load(const char *path, GError **error)
{
    Definition *definition = g_new(Definition, 1);
    *definition =
        (Definition){.path = g_strdup(path),
                     .text = text_read(path, error),
                     .keys = g_key_file_new(),
                     .lines = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    if (definition->text == NULL || !parse(definition, error)) {
        definition_free(definition);
        return NULL;
    }
    return definition;
}

void definition_free(Definition *definition)
{
    g_free(definition->path);
    g_free(definition->text);
    g_key_file_unref(definition->keys);
    g_strfreev(definition->sections);
    g_hash_table_unref(definition->lines);
    g_free(definition);
}

GStrv definition_keys(const Definition *definition, const char *section)
{
    GStrv keys =
        section == NULL ? NULL : g_key_file_get_keys(definition->keys, section, NULL, NULL);
    return keys != NULL ? keys : g_new0(char *, 1);
}

char *definition_value(const Definition *definition, const char *section, const char *key)
{
    char *value = g_key_file_get_value(definition->keys, section, key, NULL);
    return value == NULL ? NULL : g_strstrip(value);
}

GStrv definition_list(const Definition *definition, const char *section, const char *key,
                      GError **error)
{
    g_autofree char *value = definition_value(definition, section, key);
    if (value == NULL || value[0] == '\0') {
        definition_fail(definition, section, value == NULL ? NULL : key, error,
                        "[%s] needs a value for '%s'", section, key);
        return NULL;
    }
    if (g_str_has_suffix(value, ";") && value[1] != '\0') {
        value[strlen(value) - 1] = '\0';
    }
    g_auto(GStrv) items = g_strsplit(value, ";", -1);
    for (char **item = items; *item != NULL; item++) {
        if (g_strstrip(*item)[0] == '\0') {
            definition_fail(definition, section, key, error, "the list '%s' has an empty item",
                            key);
            return NULL;
        }
    }
    return g_steal_pointer(&items);
}

bool definition_check_keys(const Definition *definition, const char *section,
                           const char *const *known, GError **error)
{
    g_auto(GStrv) keys = definition_keys(definition, section);
    for (char **key = keys; *key != NULL; key++) {
        if (!g_strv_contains(known, *key)) {
            g_autofree char *choices = g_strjoinv(", ", (char **)known);
            g_autofree char *suggestion = text_suggest(*key, known, "");
            return definition_fail(definition, section, *key, error,
                                   "the key '%s' is unknown in [%s]%s; choose among %s", *key,
                                   section, suggestion, choices);
        }
    }
    return true;
}

bool definition_fail(const Definition *definition, const char *section, const char *key,
                     GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *place = place_of(section, key);
    return fail_at(error, definition->path,
                   GPOINTER_TO_UINT(g_hash_table_lookup(definition->lines, place)), "%s", cause);
}

bool definition_blame(const Definition *definition, const char *section, const char *key,
                      GError **error)
{
    if (error == NULL) {
        return false;
    }
    g_autoptr(GError) cause = g_steal_pointer(error);
    return definition_fail(definition, section, key, error, "%s", cause->message);
}

char *definition_with(const Definition *definition, const char *section, const char *key,
                      const char *value)
{
    g_autofree char *key_place = place_of(section, key);
    g_autofree char *section_place = place_of(section, NULL);
    const guint key_line = GPOINTER_TO_UINT(g_hash_table_lookup(definition->lines, key_place));
    const guint section_line =
        GPOINTER_TO_UINT(g_hash_table_lookup(definition->lines, section_place));
    if (section_line == 0) {
        return g_strdup_printf("[%s]\n%s = %s\n\n%s", section, key, value, definition->text);
    }
    g_auto(GStrv) lines = g_strsplit(definition->text, "\n", -1);
    char **line = &lines[(key_line > 0 ? key_line : section_line) - 1];
    g_autofree char *earlier = *line;
    *line = key_line > 0 ? g_strdup_printf("%s = %s", key, value)
                         : g_strdup_printf("%s\n%s = %s", earlier, key, value);
    return g_strjoinv("\n", lines);
}

const char *section_name(const char *section, const char *kind)
{
    const size_t length = strlen(kind);
    const bool matches = g_str_has_prefix(section, kind) && section[length] == ' ';
    return matches && section[length + 1] != '\0' ? section + length + 1 : NULL;
}

bool is_plain_name(const char *text)
{
    return g_ascii_isalnum(text[0]) &&
           text[strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789-_")] == '\0';
}

int name_position(char *const *names, const char *name)
{
    for (int i = 0; names[i] != NULL; i++) {
        if (strcmp(names[i], name) == 0) {
            return i;
        }
    }
    return -1;
}
