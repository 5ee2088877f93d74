#include "base/files.h"
#include "base/process.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "overlays/loader.h"
#include "overlays/registry.h"

#include <string.h>

/* The files of templates/, which the build embeds. */
extern const char TEMPLATE_OVERLAY[], TEMPLATE_MAKEFILE[], TEMPLATE_EXPERIMENT[];

/* As one word of a shell, in a variable of make; empty if there is none that they can spell. */
static char *spell_pc_folder(void)
{
    g_autofree char *build = g_path_get_dirname(process_program());
    g_autofree char *installed = g_canonicalize_filename(RINGTREE_PC_FROM_BIN, build);
    const char *folder = files_exist(build, "ringtree.pc") ? build : installed;
    if (!files_exist(folder, "ringtree.pc") || strpbrk(folder, "\\:\r\n") != NULL) {
        return g_strdup("");
    }
    g_autofree char *quoted = g_shell_quote(folder);
    GString *word = g_string_new(quoted);
    g_string_replace(word, "$", "$$", 0);
    g_string_replace(word, "#", "\\#", 0);
    return g_string_free(word, FALSE);
}

static bool check_place(const char *folder, const char *name, GError **error)
{
    if (!protocol_name_check(name, error)) {
        return false;
    }
    if (registry_find(name, NULL) != NULL) {
        return fail(error, "the name '%s' is taken by another overlay; choose another", name);
    }
    g_auto(GStrv) entries = files_list(folder);
    return entries[0] == NULL ||
           fail_at(error, folder, 0, "the folder is not empty; choose another name");
}

static bool write_files(const char *folder, const char *name, GError **error)
{
    g_autofree char *source = g_strconcat(name, ".c", NULL);
    g_autofree char *pc_folder = spell_pc_folder();
    const char *const files[][2] = {{source, TEMPLATE_OVERLAY},
                                    {"Makefile", TEMPLATE_MAKEFILE},
                                    {"experiment.ini", TEMPLATE_EXPERIMENT}};
    bool is_written = files_make_folder(folder, error);
    for (size_t i = 0; is_written && i < G_N_ELEMENTS(files); i++) {
        g_autoptr(GString) text = g_string_new(files[i][1]);
        g_string_replace(text, "@NAME@", name, 0);
        g_string_replace(text, "@PC_FOLDER@", pc_folder, 1);
        is_written = files_write(folder, files[i][0], text->str, error);
        /* What this wrote would stand in the way of another try. */
        for (size_t written = 0; !is_written && written < i; written++) {
            files_remove(folder, files[written][0]);
        }
    }
    return is_written;
}

ExitStatus command_new(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    if (!arguments_parse("new NAME",
                         "Writes the folder NAME, with a small overlay of that name to start from.",
                         NULL, 1, &argc, &argv, &error)) {
        return refuse(error);
    }
    const char *folder = argv[1];
    g_autofree char *name = g_path_get_basename(folder);
    if (!check_place(folder, name, &error) || !write_files(folder, name, &error)) {
        return refuse(error);
    }
    g_autofree char *library = g_strconcat(name, ".so", NULL);
    g_autofree char *path = g_build_filename(folder, library, NULL);
    g_autoptr(GString) advice = g_string_new("Build it and try it with:\n  make -C");
    process_append_word(advice, folder);
    g_string_append(advice, "\n  ringtree explore --plugin");
    process_append_word(advice, path);
    fprintf(stderr, "The overlay is in %s. %s\n", folder, advice->str);
    return STATUS_OK;
}
