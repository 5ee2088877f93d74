#include "cli/run_help.h"

#include "net/platform/boot.h"

#include <glib.h>
#include <stdio.h>
#include <stdlib.h>

/* The keys that answer to the value "help". Any other would take it for a value. */
static const char HELPFUL_SETTING[] =
    "(?:^|[\\s,])((?:plugin|(?:host|cpu|network|disk)/model):help)"
    "(?:$|[\\s,])";

/* SimGrid's argument for the help that a word asks for, or NULL. */
static char *question_in(const char *word, const char *previous)
{
    static const char *const options[] = {"--help-aliases", "--help-log-categories", "--help-logs",
                                          "--help-models",  "--help-tracing",        NULL};
    if (g_str_equal(word, "--help-cfg") || g_str_equal(word, "--cfg-help")) {
        return g_strdup("--cfg-help");
    }
    if (g_strv_contains(options, word)) {
        return g_strdup(word);
    }
    const char *settings = g_str_equal(previous, "--cfg") ? word : "";
    settings = g_str_has_prefix(word, "--cfg=") ? word + sizeof "--cfg=" - 1 : settings;
    g_autoptr(GRegex) regex = g_regex_new(HELPFUL_SETTING, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *setting =
        g_regex_match(regex, settings, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
    return setting != NULL ? g_strconcat("--cfg=", setting, NULL) : NULL;
}

static void flush_and_leave(void)
{
    fflush(NULL);
    _Exit(EXIT_SUCCESS);
}

void run_help_if_asked(int argc, char **argv)
{
    for (int i = 1; i < argc && !g_str_equal(argv[i], "--"); i++) {
        g_autofree char *question = question_in(argv[i], argv[i - 1]);
        if (question != NULL) {
            boot_simgrid((const char *const[]){question, NULL});
            flush_and_leave();
        }
    }
}
