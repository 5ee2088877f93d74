#include "cli/plugins.h"

#include <string.h>

static const char WITH_VALUE[] = "--plugin=";

static void unload(void *library)
{
    registry_unload(library);
}

/* A missing or empty value is left for the parser to refuse. */
static GPtrArray *find_paths(int argc, char *const *argv)
{
    GPtrArray *paths = g_ptr_array_new();
    for (int i = 1; i < argc && !g_str_equal(argv[i], "--"); i++) {
        char *path = g_str_has_prefix(argv[i], WITH_VALUE) ? argv[i] + strlen(WITH_VALUE) : NULL;
        if (g_str_equal(argv[i], "--plugin") && i + 1 < argc) {
            path = argv[++i];
        }
        if (path != NULL && *path != '\0') {
            g_ptr_array_add(paths, path);
        }
    }
    return paths;
}

GPtrArray *plugins_load(int argc, char *const *argv, GError **error)
{
    g_autoptr(GPtrArray) paths = find_paths(argc, argv);
    g_autoptr(GPtrArray) plugins = g_ptr_array_new_with_free_func(unload);
    for (guint i = 0; i < paths->len; i++) {
        const Library *library = registry_load(paths->pdata[i], error);
        if (library == NULL) {
            return NULL;
        }
        g_ptr_array_add(plugins, (void *)library);
    }
    return g_steal_pointer(&plugins);
}

GPtrArray *plugins_load_one(int argc, char *const *argv, GError **error)
{
    g_autoptr(GPtrArray) paths = find_paths(argc, argv);
    if (paths->len > 1) {
        fail(error, "'%s' takes one --plugin; give only the one that holds its overlay", argv[0]);
        return NULL;
    }
    return plugins_load(argc, argv, error);
}

const Library *plugins_first(const GPtrArray *plugins)
{
    return plugins->len > 0 ? plugins->pdata[0] : NULL;
}

const Protocol *plugins_default_overlay(const GPtrArray *plugins)
{
    return plugins->len > 0 ? plugins_first(plugins)->overlay : registry_overlays()[0];
}
