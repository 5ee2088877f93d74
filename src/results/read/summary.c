#include "results/read/summary.h"

#include <errno.h>

json_t *summary_read(const char *folder, GError **error)
{
    g_autofree char *path = g_build_filename(folder, SUMMARY_NAME, NULL);
    FILE *file = fopen(path, "r");
    if (file == NULL) {
        fail_at(error, path, 0, "cannot be read: %s; name a folder that 'ringtree run' wrote",
                g_strerror(errno));
        return NULL;
    }
    json_error_t cause;
    json_auto_t *summary = json_loadf(file, 0, &cause);
    fclose(file);
    const json_int_t format = json_integer_value(json_object_get(summary, "format"));
    if (summary == NULL) {
        fail_at(error, path, (uint64_t)MAX(cause.line, 0),
                "is not JSON: %s; run the simulation again", cause.text);
    } else if (format < 1 || !json_is_string(json_object_get(summary, "protocol"))) {
        fail_at(error, path, 0,
                "lacks a format or a protocol; name a folder that 'ringtree run' wrote");
    } else if (format > RESULT_FORMAT) {
        fail_at(error, path, 0,
                "has format %lld, but this ringtree reads up to %d; upgrade ringtree",
                (long long)format, RESULT_FORMAT);
    } else {
        return json_incref(summary);
    }
    return NULL;
}
