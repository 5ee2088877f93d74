#include "node/overlay.h"

#include <string.h>

GHashTable *overlay_options_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

GHashTable *overlay_options_read(const OverlayOption *options, const json_t *parameters)
{
    GHashTable *given = overlay_options_new();
    for (const OverlayOption *option = options; option->name != NULL; option++) {
        const json_t *value = json_object_get(parameters, option->name);
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        const char *text = json_is_number(value)
                               ? g_ascii_dtostr(number, sizeof number, json_number_value(value))
                               : json_string_value(value);
        if (value != NULL) {
            g_hash_table_insert(given, g_strdup(option->name), g_strdup(text != NULL ? text : ""));
        }
    }
    return given;
}

const char *overlay_option(GHashTable *given, const char *name, const char *fallback)
{
    const char *text = g_hash_table_lookup(given, name);
    return text != NULL ? text : fallback;
}

ScenarioRules overlay_rules(const Overlay *overlay, const void *settings)
{
    return (ScenarioRules){.protocol = overlay->name,
                           .membership = overlay->membership,
                           .verbs = overlay->verbs | FAULT_VERBS,
                           .id_bits = overlay->id_bits != NULL ? overlay->id_bits(settings) : 64};
}

const OverlayOption *overlay_find_option(const Overlay *overlay, const char *name)
{
    for (const OverlayOption *option = overlay->options; option != NULL && option->name != NULL;
         option++) {
        if (strcmp(option->name, name) == 0) {
            return option;
        }
    }
    return NULL;
}

bool overlay_has_option(const Overlay *overlay, const char *name)
{
    return overlay_find_option(overlay, name) != NULL;
}
