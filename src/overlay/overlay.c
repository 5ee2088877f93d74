#include "overlay/overlay.h"

#include "base/parse.h"

#define OVERLAY(name) extern const Overlay name##_overlay;
#include "overlay/registry.def"
#undef OVERLAY

static const Overlay *const OVERLAYS[] = {
#define OVERLAY(name) &name##_overlay,
#include "overlay/registry.def"
#undef OVERLAY
    NULL};

const Overlay *const *overlay_registry(void)
{
    return OVERLAYS;
}

const Overlay *overlay_find(const char *name, GError **error)
{
    const char *names[G_N_ELEMENTS(OVERLAYS)] = {NULL};
    for (size_t i = 0; OVERLAYS[i] != NULL; i++) {
        names[i] = OVERLAYS[i]->name;
    }
    uint32_t index = 0;
    return parse_choice("the protocol", name, names, &index, error) ? OVERLAYS[index] : NULL;
}

GHashTable *overlay_options_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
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
                           .verbs = overlay->verbs,
                           .id_bits = overlay->id_bits != NULL ? overlay->id_bits(settings) : 64};
}
