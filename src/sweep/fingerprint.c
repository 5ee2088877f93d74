#include "sweep/fingerprint.h"

#include "base/process.h"
#include "base/text.h"

#include <errno.h>
#include <inttypes.h>
#include <libxml/xmlreader.h>
#include <string.h>

enum {
    MEASURE_DIGITS = 12
};

GHashTable *fingerprint_cache_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

/* With its NUL, so that neighbours cannot run together. */
static void add_text(GChecksum *sum, const char *text)
{
    g_checksum_update(sum, (const guchar *)text, (gssize)strlen(text) + 1);
}

static bool add_bytes(GChecksum *sum, const char *path, GError **error)
{
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return fail_at(error, path, 0, "cannot be read: %s", g_strerror(errno));
    }
    guchar block[BUFSIZ];
    size_t length = 0;
    while ((length = fread(block, 1, sizeof(block), file)) > 0) {
        g_checksum_update(sum, block, (gssize)length);
    }
    const int cause = ferror(file) != 0 ? errno : 0;
    fclose(file);
    return cause == 0 || fail_at(error, path, 0, "cannot be read: %s", g_strerror(cause));
}

static bool add_contents(GChecksum *sum, const char *path, GError **error)
{
    const bool is_read = add_bytes(sum, path, error);
    if (is_read) {
        add_text(sum, "");
    }
    return is_read;
}

/* The folders in which SimGrid looks for a profile. */
static GStrv profile_folders(const Task *task, const char *platform)
{
    static const char PATH_SETTING[] = "path:";
    g_autoptr(GStrvBuilder) folders = g_strv_builder_new();
    g_autofree char *own = g_path_get_dirname(platform);
    g_strv_builder_add(folders, own);
    g_strv_builder_add(folders, task->base);
    g_autofree char *options = g_strjoinv(" ", task->options[STAGE_RUN]);
    g_auto(GStrv) words = g_strsplit_set(options, " ,=", -1);
    for (char **word = words; *word != NULL; word++) {
        if (g_str_has_prefix(*word, PATH_SETTING)) {
            g_autofree char *folder =
                g_canonicalize_filename(*word + strlen(PATH_SETTING), task->base);
            g_strv_builder_add(folders, folder);
        }
    }
    return g_strv_builder_end(folders);
}

/* A platform that is malformed, or a profile that is absent, is for the run to report. */
static void add_profiles(GChecksum *sum, const char *platform, char *const *folders)
{
    g_autofree char *text = text_read(platform, NULL);
    const int options =
        XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING | XML_PARSE_IGNORE_ENC;
    xmlTextReader *reader =
        text == NULL ? NULL
                     : xmlReaderForDoc((const xmlChar *)g_strchug(text), NULL, "UTF-8", options);
    while (reader != NULL && xmlTextReaderRead(reader) == 1) {
        while (xmlTextReaderMoveToNextAttribute(reader) == 1) {
            if (!g_str_has_suffix((const char *)xmlTextReaderConstName(reader), "file")) {
                continue;
            }
            for (char *const *folder = folders; *folder != NULL; folder++) {
                g_autofree char *path =
                    g_canonicalize_filename((const char *)xmlTextReaderConstValue(reader), *folder);
                add_contents(sum, path, NULL);
            }
        }
    }
    xmlFreeTextReader(reader);
}

/* `folders` is NULL but for a platform. */
static bool add_file(GChecksum *sum, const char *path, GStrv folders, GHashTable *cache,
                     GError **error)
{
    g_autofree char *places = folders == NULL ? NULL : g_strjoinv("\n", folders);
    g_autofree char *key = g_strconcat(path, "\n", places, NULL);
    if (!g_hash_table_contains(cache, key)) {
        g_autoptr(GChecksum) own = g_checksum_new(G_CHECKSUM_SHA256);
        if (!add_contents(own, path, error)) {
            return false;
        }
        if (folders != NULL) {
            add_profiles(own, path, folders);
        }
        g_hash_table_insert(cache, g_strdup(key), g_strdup(g_checksum_get_string(own)));
    }
    add_text(sum, g_hash_table_lookup(cache, key));
    return true;
}

static bool add_stage(GChecksum *sum, const Task *task, Stage stage, GHashTable *cache,
                      GError **error)
{
    add_text(sum, STAGE_NAMES[stage]);
    for (char **option = task->options[stage]; *option != NULL; option++) {
        add_text(sum, *option);
    }
    for (const char *const *key = PATH_OPTIONS; *key != NULL; key++) {
        g_autofree char *path = task_path(task, stage, *key);
        const bool is_platform =
            path != NULL && stage == STAGE_PLATFORM && g_str_equal(*key, "file");
        g_auto(GStrv) folders = is_platform ? profile_folders(task, path) : NULL;
        if (path != NULL && !add_file(sum, path, folders, cache, error)) {
            return false;
        }
    }
    return true;
}

char *fingerprint_task(const Task *task, GHashTable *cache, GError **error)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    g_autofree char *seed = g_strdup_printf("%" PRIu64, task->seed);
    add_text(sum, seed);
    if (!add_file(sum, process_program(), NULL, cache, error)) {
        return NULL;
    }
    for (Stage stage = 0; stage < STAGE_MEASURE; stage++) {
        if (!add_stage(sum, task, stage, cache, error)) {
            return NULL;
        }
    }
    const char *from = task_option(task, STAGE_MEASURE, "from");
    g_autofree char *measure =
        from != NULL ? g_compute_checksum_for_string(G_CHECKSUM_SHA256, from, -1) : g_strdup("");
    return g_strdup_printf("%.*s%.*s", SIMULATION_DIGITS, g_checksum_get_string(sum),
                           MEASURE_DIGITS, measure);
}

char *fingerprint_file(const char *path)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    return add_bytes(sum, path, NULL) ? g_strdup(g_checksum_get_string(sum)) : NULL;
}
