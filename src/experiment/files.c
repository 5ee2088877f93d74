#include "experiment/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <unistd.h>

enum {
    FILE_MODE = 0666,
    FOLDER_MODE = 0777
};

bool files_exist(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

char *files_read(const char *folder, const char *name, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *text = NULL;
    g_file_get_contents(path, &text, NULL, error);
    return text;
}

bool files_write(const char *folder, const char *name, const char *text, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return g_file_set_contents(path, text, -1, error);
}

void files_remove(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    if (!g_file_test(path, G_FILE_TEST_IS_SYMLINK)) {
        files_remove_matching(path, "*");
    }
    (void)remove(path);
}

void files_remove_matching(const char *folder, const char *pattern)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    const char *name = NULL;
    while (entries != NULL && (name = g_dir_read_name(entries)) != NULL) {
        if (g_pattern_match_simple(pattern, name)) {
            files_remove(folder, name);
        }
    }
}

bool files_make_folder(const char *path, GError **error)
{
    return g_mkdir_with_parents(path, FOLDER_MODE) == 0 ||
           fail_at(error, path, 0, "cannot be created: %s", g_strerror(errno));
}

int files_lock(const char *folder, const char *name, bool waits)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    const int descriptor = open(path, O_RDWR | O_CREAT | (waits ? 0 : O_CLOEXEC), FILE_MODE);
    if (descriptor >= 0 && flock(descriptor, LOCK_EX | (waits ? 0 : LOCK_NB)) != 0 &&
        errno == EWOULDBLOCK) {
        close(descriptor);
        errno = EWOULDBLOCK;
        return -1;
    }
    return descriptor;
}
