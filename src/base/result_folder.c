#include "base/result_folder.h"

#include "base/files.h"
#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define STAGING_PREFIX ".%.100s.unfinished-"
#define SET_ASIDE "earlier"
/* Lists the other files that a run wrote, if any, so that a new overlay may name its own. */
#define EXTRAS ".ringtree-files"

const char *const REPORT_FILES[] = {"report.html",    "report.md",     "plot-*.svg", "plot-*.gp",
                                    "plot-*.dat",     "picture-*.svg", "plot-*.pdf", "plot-*.png",
                                    "sequence-*.svg", "replay.html",   NULL};

/* Those that need no line in EXTRAS. */
static const char *const RESULT_FILES[] = {"summary.json",   "operations.csv",
                                           "messages.csv",   "nodes.csv",
                                           "timeline.csv",   "shape.txt",
                                           "tables.xml",     "preds.xml",
                                           "ring.csv",       "keys.csv",
                                           "trace.csv",      "trace.paje",
                                           "links.csv",      "sites.csv",
                                           "series.csv",     "windows.csv",
                                           "deliveries.csv", "trace-members.csv",
                                           "trace-rows.csv", ".DS_Store",
                                           EXTRAS,           NULL};

static bool fail_to_write(const char *name, int code, GError **error)
{
    return fail_at(error, name, 0,
                   "the result folder cannot be written: %s; %schoose another folder with --out",
                   g_strerror(code),
                   code == ENOSPC || code == EDQUOT ? "free some space, or " : "");
}

static bool has_summary(const char *place)
{
    g_autofree char *path = g_build_filename(place, "summary.json", NULL);
    json_auto_t *summary =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? json_load_file(path, 0, NULL) : NULL;
    return json_is_integer(json_object_get(summary, "format")) &&
           json_is_string(json_object_get(summary, "protocol"));
}

static bool is_usual(const char *entry)
{
    return files_match(RESULT_FILES, entry) || files_match(REPORT_FILES, entry);
}

static bool is_extra(const char *place, const char *entry)
{
    g_autofree char *path = g_build_filename(place, EXTRAS, NULL);
    g_autofree char *text = NULL;
    g_auto(GStrv) extras =
        g_strsplit(g_file_get_contents(path, &text, NULL, NULL) ? text : "", "\n", -1);
    return g_strv_contains((const char *const *)extras, entry);
}

static bool is_ours(const char *place, const char *entry)
{
    g_autofree char *path = g_build_filename(place, entry, NULL);
    if (g_pattern_match_simple(DRAFT_PREFIX "??????", entry)) {
        return g_file_test(path, G_FILE_TEST_IS_DIR); /* A report was killed. */
    }
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) && (is_usual(entry) || is_extra(place, entry));
}

static bool record_extras(const char *draft, GError **error)
{
    g_autoptr(GDir) entries = g_dir_open(draft, 0, NULL);
    g_autoptr(GList) extras = NULL;
    g_autoptr(GStringChunk) names = g_string_chunk_new(256);
    for (const char *entry; entries != NULL && (entry = g_dir_read_name(entries)) != NULL;) {
        if (!is_usual(entry)) {
            extras = g_list_insert_sorted(extras, g_string_chunk_insert(names, entry),
                                          (GCompareFunc)strcmp);
        }
    }
    if (extras == NULL) {
        return true;
    }
    FILE *file = output_open(draft, EXTRAS, error);
    for (const GList *extra = extras; file != NULL && extra != NULL; extra = extra->next) {
        fprintf(file, "%s\n", (const char *)extra->data);
    }
    return file != NULL && output_close(file, EXTRAS, error);
}

static bool check_replaceable(const ResultFolder *folder, GError **error)
{
    if (!g_file_test(folder->place, G_FILE_TEST_EXISTS)) {
        return true;
    }
    g_autoptr(GDir) entries = g_dir_open(folder->place, 0, NULL);
    if (entries == NULL || access(folder->place, W_OK) != 0) {
        const bool is_folder = g_file_test(folder->place, G_FILE_TEST_IS_DIR);
        return fail_to_write(folder->name, is_folder ? EACCES : ENOTDIR, error);
    }
    const bool is_result = has_summary(folder->place);
    for (const char *entry; (entry = g_dir_read_name(entries)) != NULL;) {
        if (!is_result || !is_ours(folder->place, entry)) {
            return fail_at(error, folder->name, 0,
                           "the folder is not empty, and '%s' is no part of an earlier result; "
                           "move it away, or choose another folder with --out",
                           entry);
        }
    }
    return true;
}

/* A mount point cannot be renamed, and a shell would be left in the replaced folder. */
static bool check_movable(const ResultFolder *folder, const char *parent, GError **error)
{
    struct stat place;
    struct stat above;
    struct stat here;
    if (stat(folder->place, &place) != 0 || stat(parent, &above) != 0 || stat(".", &here) != 0) {
        return true;
    }
    const bool is_here = place.st_dev == here.st_dev && place.st_ino == here.st_ino;
    return (!is_here && place.st_dev == above.st_dev) ||
           fail_at(error, folder->name, 0,
                   "the result folder cannot be written, as it is %s and cannot be replaced; name "
                   "a folder inside it with --out",
                   is_here ? "the working directory" : "a mount point");
}

/* A result that was set aside goes back, unless a new one took its place. */
static bool restore_earlier(const char *staging, const void *place)
{
    g_autofree char *earlier = g_build_filename(staging, SET_ASIDE, NULL);
    return !g_file_test(earlier, G_FILE_TEST_EXISTS) || g_file_test(place, G_FILE_TEST_EXISTS) ||
           rename(earlier, place) == 0;
}

/* Through a symbolic link, the folder that it names is replaced, not the link. */
static char *resolve(const char *name)
{
    char path[PATH_MAX];
    if (realpath(name, path) != NULL) {
        return g_strdup(path);
    }
    g_autofree char *bare = g_strdup(name);
    for (size_t end = strlen(bare); end > 1 && bare[end - 1] == '/'; end--) {
        bare[end - 1] = '\0';
    }
    g_autofree char *parent = g_path_get_dirname(bare);
    g_autofree char *base = g_path_get_basename(bare);
    g_autofree char *real_parent = strcmp(parent, bare) == 0 ? NULL : resolve(parent);
    return g_canonicalize_filename(base, real_parent);
}

ResultFolder *result_folder_open(const char *name, GError **error)
{
    g_autoptr(ResultFolder) folder = g_new(ResultFolder, 1);
    *folder = (ResultFolder){.name = name, .place = resolve(name)};
    g_autofree char *parent = g_path_get_dirname(folder->place);
    g_autofree char *base = g_path_get_basename(folder->place);
    g_autofree char *prefix = g_strdup_printf(STAGING_PREFIX, base);
    if (!check_replaceable(folder, error) || !check_movable(folder, parent, error)) {
        return NULL;
    }
    if (g_mkdir_with_parents(parent, 0777) == 0) {
        folder->staging = draft_open_as(parent, prefix, restore_earlier, folder->place);
    }
    if (folder->staging != NULL) {
        folder->draft = g_build_filename(folder->staging->folder, "draft", NULL);
    }
    if (folder->staging == NULL || mkdir(folder->draft, 0777) != 0) {
        fail_to_write(name, errno, error);
        return NULL;
    }
    return g_steal_pointer(&folder);
}

/* Some file systems, NFS among them, cannot swap two folders. */
static bool replace_in_two_steps(const ResultFolder *folder)
{
    g_autofree char *earlier = g_build_filename(folder->staging->folder, SET_ASIDE, NULL);
    return (rename(folder->place, earlier) == 0 || errno == ENOENT) &&
           rename(folder->draft, folder->place) == 0;
}

bool result_folder_commit(ResultFolder *folder, GError **error)
{
    /* The user may have put something there during the run. */
    if (!check_replaceable(folder, error) || !record_extras(folder->draft, error)) {
        return false;
    }
    return renameat2(AT_FDCWD, folder->draft, AT_FDCWD, folder->place, RENAME_EXCHANGE) == 0 ||
           replace_in_two_steps(folder) || fail_to_write(folder->name, errno, error);
}

void result_folder_close(ResultFolder *folder)
{
    if (folder->staging != NULL) {
        folder->staging->is_kept = !restore_earlier(folder->staging->folder, folder->place);
        draft_close(folder->staging);
    }
    g_free(folder->place);
    g_free(folder->draft);
    g_free(folder);
}
