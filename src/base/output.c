#include "base/output.h"

#include <errno.h>

static bool fail_to_write(const char *name, int code, GError **error)
{
    return fail(error, "%s cannot be written: %s; free some space or choose another folder", name,
                g_strerror(code));
}

FILE *output_open(const char *folder, const char *name, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    FILE *file = fopen(path, "w");
    if (file == NULL) {
        fail_to_write(name, errno, error);
    }
    return file;
}

bool output_close(FILE *file, const char *name, GError **error)
{
    const bool failed_earlier = ferror(file) != 0;
    if (fclose(file) != 0) {
        return fail_to_write(name, errno, error);
    }
    return !failed_earlier || fail_to_write(name, EIO, error);
}

void output_number(FILE *file, uint64_t number)
{
    char digits[20];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    fwrite_unlocked(digits + first, 1, sizeof digits - first, file);
}
