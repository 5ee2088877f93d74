#include "overlays/library.h"

#include "base/error.h"
#include "overlays/loader.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <string.h>
#include <sys/stat.h>

static const char ENTRY[] = "ringtree_plugin";

/* The loader would die of SIGBUS on a library that a copy or a full disk has cut short. */
static bool check_bytes(const char *bytes, size_t size, GError **error)
{
    ElfW(Ehdr) header;
    if (size < sizeof header || memcmp(bytes, ELFMAG, SELFMAG) != 0) {
        return fail(error, "it is no shared library; name the .so file that make built");
    }
    memcpy(&header, bytes, sizeof header);
    const bool is_native = header.e_ehsize == sizeof header;
    const size_t table_size = (size_t)header.e_shnum * header.e_shentsize;
    return !is_native || (header.e_shoff <= size && table_size <= size - header.e_shoff) ||
           fail(error, "it is cut short; build or copy it again");
}

static bool read_file(Library *library, GError **error)
{
    struct stat status;
    if (stat(library->path, &status) != 0) {
        return fail(error, "%s; name the .so file that make built", g_strerror(errno));
    }
    if (!S_ISREG(status.st_mode)) {
        return fail(error, "it is no regular file; name the .so file that make built");
    }
    g_autoptr(GMappedFile) file = g_mapped_file_new(library->path, FALSE, error);
    if (file == NULL) {
        return false;
    }
    const char *bytes = g_mapped_file_get_contents(file);
    const size_t size = g_mapped_file_get_length(file);
    if (!check_bytes(bytes, size, error)) {
        return false;
    }
    library->digest = g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)bytes, size);
    return true;
}

/* A plug-in of another version usually fails on a symbol first, but the version is the cause. */
static bool explain_refusal(const char *path, GError **error)
{
    g_autofree char *cause = g_strdup(dlerror());
    const size_t skipped = g_str_has_prefix(cause, path) ? strlen(path) + strlen(": ") : 0;
    void *handle = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    const Plugin *plugin = handle != NULL ? dlsym(handle, ENTRY) : NULL;
    if (plugin != NULL && plugin->interface != RINGTREE_INTERFACE) {
        protocol_load(plugin, error);
    } else {
        fail(error, "%s; %s", cause + skipped,
             strstr(cause, "undefined symbol") != NULL
                 ? "it may use only the interface of this ringtree, and the libraries that it links"
                 : "build it again on this machine, as a shared library");
    }
    g_clear_pointer(&handle, dlclose);
    return false;
}

static bool load(Library *library, GError **error)
{
    /* Without a slash, the loader would search the system's folders. */
    g_autofree char *path =
        g_strconcat(strchr(library->path, '/') == NULL ? "./" : "", library->path, NULL);
    /*
     * A plug-in's own functions come before any that a later ringtree exports under the same name.
     * AddressSanitizer forbids that way of binding.
     */
    const int binding = dlsym(RTLD_DEFAULT, "__asan_init") == NULL ? RTLD_DEEPBIND : 0;
    library->handle = dlopen(path, RTLD_NOW | RTLD_LOCAL | binding);
    if (library->handle == NULL) {
        return explain_refusal(path, error);
    }
    const Plugin *plugin = dlsym(library->handle, ENTRY);
    if (plugin == NULL) {
        return fail(error, "it holds no overlay; its source needs a line RINGTREE_PLUGIN(...)");
    }
    library->overlay = protocol_load(plugin, error);
    return library->overlay != NULL;
}

Library *library_open(const char *path, GError **error)
{
    g_autoptr(Library) library = g_new0(Library, 1);
    library->path = g_strdup(path);
    if (!read_file(library, error) || !load(library, error)) {
        g_prefix_error(error, "%s: the plug-in cannot be loaded: ", path);
        return NULL;
    }
    return g_steal_pointer(&library);
}

void library_close(Library *library)
{
    g_clear_pointer(&library->overlay, protocol_free);
    g_clear_pointer(&library->handle, dlclose);
    g_free(library->digest);
    g_free(library->path);
    g_free(library);
}
