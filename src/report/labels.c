#include "report/labels.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_LABEL = 120,
    DIGEST_DIGITS = 6
};

char *label_of_value(const json_t *value)
{
    if (value == NULL || json_is_string(value)) {
        return g_strdup(value == NULL ? "" : json_string_value(value));
    }
    if (json_is_real(value)) {
        return g_strdup_printf("%.9g", json_real_value(value));
    }
    char *dump = json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT | JSON_REAL_PRECISION(9));
    char *text = g_strdup(dump);
    free(dump);
    return text;
}

/* Under this key, the settings that the command spells out. */
#define GIVEN " given"

static bool is_given(const char *command, const char *key)
{
    /* A summary of the first release has no command, but lists these only when they are given. */
    static const char *const GENERAL[] = {"loss", "network", "departures", "events", NULL};
    g_autofree char *name = g_strdelimit(g_regex_escape_string(key, -1), "_", '-');
    g_autofree char *pattern = g_strdup_printf(" '?--%s([= ']|$)", name);
    return g_strv_contains(GENERAL, key) ||
           (command != NULL && g_regex_match_simple(pattern, command, G_REGEX_RAW, 0));
}

/* What the user chose for a run, as a flat object. */
static json_t *settings_of(const Result *result)
{
    const json_t *summary = result->data.summary;
    json_t *settings = json_pack("{sO}", "protocol", json_object_get(summary, "protocol"));
    json_object_update(settings, json_object_get(summary, "parameters"));
    json_object_set(settings, "seed", json_object_get(summary, "seed"));
    json_object_update(settings, json_object_get(summary, "inputs"));
    /* These follow from the inputs, unless the command gives them. */
    static const char *const DERIVED[] = {"until", "timeout"};
    const char *command = json_string_value(json_object_get(summary, "command"));
    for (size_t i = 0; command != NULL && i < G_N_ELEMENTS(DERIVED); i++) {
        if (!is_given(command, DERIVED[i])) {
            json_object_del(settings, DERIVED[i]);
        }
    }
    json_t *given = json_object();
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(settings, key, value)
    {
        json_object_set_new(given, key, json_boolean(is_given(command, key)));
    }
    json_object_set_new(settings, GIVEN, given);
    return settings;
}

static const json_t *essence(const json_t *value)
{
    return json_object_get(value, "sha256") != NULL ? json_object_get(value, "sha256") : value;
}

/* A default that another protocol lacks is no difference beyond the protocol itself. */
static bool differs(const json_t *all, const json_t *own, const char *key)
{
    for (size_t i = 0; i < json_array_size(all); i++) {
        const json_t *other = json_array_get(all, i);
        const json_t *value = json_object_get(other, key);
        if (value != NULL ? !json_equal(essence(value), essence(json_object_get(own, key)))
                          : json_is_true(json_object_get(json_object_get(own, GIVEN), key)) ||
                                json_equal(json_object_get(other, "protocol"),
                                           json_object_get(own, "protocol"))) {
            return true;
        }
    }
    return false;
}

/* Two files of one name are told apart by their digests. */
static void append_input(GString *label, const json_t *all, const char *key, const json_t *input)
{
    const json_t *name = json_object_get(input, "name");
    g_autofree char *text = label_of_value(name);
    g_autofree char *digest = label_of_value(json_object_get(input, "sha256"));
    g_string_append(label, text);
    for (size_t i = 0; i < json_array_size(all); i++) {
        const json_t *other = json_object_get(json_array_get(all, i), key);
        if (json_equal(json_object_get(other, "name"), name) && !json_equal(other, input)) {
            g_string_append_printf(label, " (%.*s)", DIGEST_DIGITS, digest);
            return;
        }
    }
}

static char *describe_differences(const json_t *all, json_t *own)
{
    GString *label = g_string_new(NULL);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(own, key, value)
    {
        if (g_str_equal(key, GIVEN) || !differs(all, own, key)) {
            continue;
        }
        g_autofree char *text = label_of_value(value);
        g_string_append(label, label->len > 0 ? ", " : "");
        if (essence(value) != value) {
            append_input(label, all, key, value);
        } else if (g_str_equal(key, "protocol")) {
            g_string_append(label, text);
        } else {
            g_string_append_printf(label, "%s %s", key, text);
        }
    }
    return g_string_free(label, false);
}

static bool are_usable(char *const *labels)
{
    for (char *const *label = labels; *label != NULL; label++) {
        if (g_utf8_strlen(*label, -1) > LONGEST_LABEL ||
            g_strv_contains((const char *const *)label + 1, *label)) {
            return false;
        }
    }
    return true;
}

static void name_by_folder(GStrv labels, Result *const *results, bool is_numbered)
{
    for (uint32_t i = 0; labels[i] != NULL; i++) {
        g_autofree char *path = g_canonicalize_filename(results[i]->data.folder, NULL);
        g_autofree char *name = g_filename_display_basename(path);
        g_free(labels[i]);
        labels[i] = is_numbered ? g_strdup_printf("%u: %s", i + 1, name) : g_strdup(name);
    }
}

GStrv labels_of(Result *const *results, uint32_t count)
{
    json_auto_t *all = json_array();
    for (uint32_t i = 0; i < count; i++) {
        json_array_append_new(all, settings_of(results[i]));
    }
    GStrv labels = g_new0(char *, count + 1);
    for (uint32_t i = 0; i < count; i++) {
        g_autofree char *label = describe_differences(all, json_array_get(all, i));
        labels[i] = g_strdup(label[0] == '\0' && count > 1 ? "defaults" : label);
    }
    for (int attempt = 0; attempt < 2 && !are_usable(labels); attempt++) {
        name_by_folder(labels, results, attempt == 1);
    }
    return labels;
}
