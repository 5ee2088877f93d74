#include "overlays/registry.h"

#include "base/parse.h"
#include "overlays/loader.h"

/* NOLINTBEGIN(readability-redundant-declaration) */
#define OVERLAY(name, table, views)                                                                \
    extern const Protocol table;                                                                   \
    extern const OverlayViews views;
#include "overlays/overlays.def"
#undef OVERLAY
/* NOLINTEND(readability-redundant-declaration) */

static const struct {
    Plugin plugin;
    const OverlayViews *views;
} BUILT_IN[] = {
#define OVERLAY(name, table, views) {PLUGIN_OF(name, table), &(views)},
#include "overlays/overlays.def"
};

static GArray *known_overlays(void)
{
    static GArray *overlays;
    if (overlays == NULL) {
        overlays = g_array_new(TRUE, TRUE, sizeof(const Protocol *));
        for (size_t i = 0; i < G_N_ELEMENTS(BUILT_IN); i++) {
            GError *error = NULL;
            const Protocol *overlay = protocol_load(&BUILT_IN[i].plugin, &error);
            g_assert_no_error(error);
            g_array_append_val(overlays, overlay);
        }
    }
    return overlays;
}

const Protocol *const *registry_overlays(void)
{
    return &g_array_index(known_overlays(), const Protocol *, 0);
}

const Protocol *registry_find(const char *name, GError **error)
{
    const Protocol *const *overlays = registry_overlays();
    g_autofree const char **names = g_new0(const char *, known_overlays()->len + 1);
    for (size_t i = 0; overlays[i] != NULL; i++) {
        names[i] = overlays[i]->name;
    }
    uint32_t index = 0;
    return parse_choice("the protocol", name, names, &index, error) ? overlays[index] : NULL;
}

const OverlayViews *registry_views(const Protocol *overlay)
{
    for (size_t i = 0; overlay != NULL && i < G_N_ELEMENTS(BUILT_IN); i++) {
        if (g_str_equal(overlay->name, BUILT_IN[i].plugin.name)) {
            return BUILT_IN[i].views;
        }
    }
    return &LINKS_VIEWS;
}

const Library *registry_load(const char *path, GError **error)
{
    g_autoptr(Library) library = library_open(path, error);
    if (library == NULL) {
        return NULL;
    }
    if (registry_find(library->overlay->name, NULL) != NULL) {
        fail_at(error, path, 0,
                "the plug-in cannot be loaded: the name '%s' is taken by another overlay; give it "
                "another in its line RINGTREE_PLUGIN(...)",
                library->overlay->name);
        return NULL;
    }
    g_array_append_val(known_overlays(), library->overlay);
    return g_steal_pointer(&library);
}

void registry_unload(const Library *library)
{
    guint position = 0;
    while (registry_overlays()[position] != library->overlay) {
        position++;
    }
    g_array_remove_index(known_overlays(), position);
    library_close((Library *)library);
}
