#include "base/draft.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static bool fail_to_write(const char *path, GError **error)
{
    return fail_at(error, path, 0, "cannot be written: %s", g_strerror(errno));
}

Draft *draft_open_as(const char *place, const char *prefix,
                     bool (*rescue)(const char *folder, const void *context), const void *context)
{
    g_auto(GStrv) names = files_list(place);
    for (char **name = names; *name != NULL; name++) {
        g_autofree char *path = g_build_filename(place, *name, NULL);
        /* A live process holds its lock. */
        const int lock = g_str_has_prefix(*name, prefix) ? files_lock_folder(path) : -1;
        if (lock >= 0) {
            if (rescue == NULL || rescue(path, context)) {
                files_remove(place, *name);
            }
            close(lock);
        }
    }
    g_autofree char *folder = g_strdup_printf("%s/%sXXXXXX", place, prefix);
    if (g_mkdtemp(folder) == NULL) {
        return NULL;
    }
    Draft *draft = g_new(Draft, 1);
    *draft =
        (Draft){g_strdup(place), g_strdup(folder), files_lock_folder(folder), .is_kept = false};
    return draft;
}

Draft *draft_open(const char *place, GError **error)
{
    Draft *draft = draft_open_as(place, DRAFT_PREFIX, NULL, NULL);
    if (draft == NULL) {
        fail_to_write(place, error);
    }
    return draft;
}

/* A file must be on the disk before it replaces another, or a power cut could lose both. */
static bool prepare(const Draft *draft, const char *name, GError **error)
{
    g_autofree char *source = g_build_filename(draft->folder, name, NULL);
    g_autofree char *target = g_build_filename(draft->place, name, NULL);
    if (g_file_test(target, G_FILE_TEST_IS_DIR)) {
        errno = EISDIR;
        return fail_to_write(target, error);
    }
    if (!g_file_test(target, G_FILE_TEST_EXISTS)) {
        return true;
    }
    const int file = open(source, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return fail_to_write(target, error);
    }
    const bool is_safe = fsync(file) == 0 || errno == EINVAL || fail_to_write(target, error);
    close(file);
    return is_safe;
}

static bool move_in(const Draft *draft, const char *name, GError **error)
{
    g_autofree char *source = g_build_filename(draft->folder, name, NULL);
    g_autofree char *target = g_build_filename(draft->place, name, NULL);
    return rename(source, target) == 0 || fail_to_write(target, error);
}

bool draft_commit(Draft *draft, const char *const *outdated, GError **error)
{
    g_auto(GStrv) earlier = files_list(draft->place);
    g_auto(GStrv) fresh = files_list(draft->folder);
    bool is_done = true;
    for (char **name = fresh; is_done && *name != NULL; name++) {
        is_done = prepare(draft, *name, error);
    }
    for (char **name = fresh; is_done && *name != NULL; name++) {
        is_done = move_in(draft, *name, error);
    }
    for (char **name = earlier; is_done && *name != NULL; name++) {
        if (files_match(outdated, *name) && !g_strv_contains((const char *const *)fresh, *name)) {
            files_remove(draft->place, *name);
        }
    }
    return is_done;
}

void draft_close(Draft *draft)
{
    if (!draft->is_kept) {
        files_remove(draft->folder, "");
    }
    if (draft->lock >= 0) {
        close(draft->lock);
    }
    g_free(draft->place);
    g_free(draft->folder);
    g_free(draft);
}
