#include "cli/generate.h"

#include "cli/commands.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static const Generator *const GENERATORS[] = {&platform_generator, &deployment_generator,
                                              &events_generator};

static const Generator *find_generator(const char *name, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(GENERATORS); i++) {
        if (strcmp(name, GENERATORS[i]->name) == 0) {
            return GENERATORS[i];
        }
    }
    fail(error, "cannot generate '%s'; choose among platform, deployment, events", name);
    return NULL;
}

/* With no text to fill, it only checks. */
static bool generate(int argc, char **argv, GString *text, GError **error)
{
    const Generator *generator = find_generator(argc > 1 ? argv[1] : "", error);
    if (generator == NULL) {
        return false;
    }
    argc--;
    argv++;
    g_autofree void *plan = g_malloc0(generator->plan_size);
    g_autoptr(GHashTable) given = options_parse(&generator->syntax, &argc, &argv, plan, error);
    return given != NULL && generator->check(plan, given, error) &&
           (text == NULL || generator->write(plan, given, argv + 1, text, error));
}

bool generate_check(int argc, char **argv, GError **error)
{
    return generate(argc, argv, NULL, error);
}

static void print_help(void)
{
    puts("Usage: ringtree generate WHAT [OPTION...]\n\n"
         "Writes an input file on standard output.\n");
    for (size_t i = 0; i < G_N_ELEMENTS(GENERATORS); i++) {
        printf("  %-11s %s\n", GENERATORS[i]->name, GENERATORS[i]->syntax.summary);
    }
    puts("\n'ringtree generate WHAT --help' lists the options of each.");
}

ExitStatus command_generate(int argc, char **argv)
{
    if (argc == 2 && (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)) {
        print_help();
        return STATUS_OK;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    if (!generate(argc, argv, text, &error)) {
        return refuse(error);
    }
    const bool is_written = fwrite(text->str, 1, text->len, stdout) == text->len;
    if (!is_written || fflush(stdout) != 0) {
        fail(&error, "standard output cannot be written: %s; free some space", g_strerror(errno));
        return refuse(error);
    }
    return STATUS_OK;
}
