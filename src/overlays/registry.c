#include "overlays/registry.h"

#include "base/parse.h"
#include "overlays/plugin/adapter.h"
#include "overlays/plugin/views.h"

#define OVERLAY(name) extern const Overlay name##_overlay;
#define PROTOCOL(name) extern const Protocol name##_protocol;
#include "overlays/overlays.def"
#undef OVERLAY
#undef PROTOCOL

static void add_protocol(GArray *overlays, const Plugin *plugin)
{
    g_autoptr(GError) error = NULL;
    const Overlay *overlay = adapter_new(plugin, &error);
    g_assert_no_error(error);
    g_array_append_val(overlays, overlay);
}

static GArray *known_overlays(void)
{
    static GArray *overlays;
    if (overlays == NULL) {
        overlays = g_array_new(TRUE, TRUE, sizeof(const Overlay *));
#define OVERLAY(name) g_array_append_vals(overlays, &(const Overlay *){&name##_overlay}, 1);
#define PROTOCOL(name) add_protocol(overlays, &(Plugin)PLUGIN_OF(#name, name##_protocol));
#include "overlays/overlays.def"
    }
    return overlays;
}

const Overlay *const *registry_overlays(void)
{
    return &g_array_index(known_overlays(), const Overlay *, 0);
}

const Overlay *registry_find(const char *name, GError **error)
{
    const Overlay *const *overlays = registry_overlays();
    g_autofree const char **names = g_new0(const char *, known_overlays()->len + 1);
    for (size_t i = 0; overlays[i] != NULL; i++) {
        names[i] = overlays[i]->name;
    }
    uint32_t index = 0;
    return parse_choice("the protocol", name, names, &index, error) ? overlays[index] : NULL;
}

const OverlayViews *registry_views(const Overlay *overlay)
{
    static const OverlayViews none = {0};
    return overlay == NULL ? &PLUGIN_VIEWS : overlay->views != NULL ? overlay->views : &none;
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
