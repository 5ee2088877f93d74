#include "cli/run_failure.h"

#include <string.h>

enum {
    MOST_CAUSE_CHARACTERS = 300
};

/* The first group of the first match, or NULL. */
static char *capture(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, text, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

/* Without log prefixes, C++ type names, places in SimGrid's source, and all but the first line. */
static char *bare_cause(const char *text)
{
    g_autoptr(GRegex) noise = g_regex_new(
        "^.*/(CRITICAL|ERROR)\\] *|^terminate called.*\\s*what\\(\\): *|Uncaught exception \\S+ *|"
        "Parse error at .*:\\d+: *",
        G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *cause = g_strchug(g_regex_replace_literal(noise, text, -1, 0, "", 0, NULL));
    size_t length = strcspn(cause, "\n");
    while (length > 0 && strchr(". :", cause[length - 1]) != NULL) {
        length--;
    }
    cause[length] = '\0';
    return g_utf8_substring(cause, 0, MIN(g_utf8_strlen(cause, -1), MOST_CAUSE_CHARACTERS));
}

static char *quote_option(const char *name, const char *value)
{
    return value != NULL ? g_strdup_printf("--%s=%s and ", name, value) : g_strdup("");
}

bool fail_as_simgrid(GError **error, const char *words, const RunOptions *options,
                     const char *workshop)
{
    const char *platform = options->platform;
    g_autoptr(GString) hidden = g_string_new(words);
    g_string_replace(hidden, workshop, ".", 0);
    g_autofree char *text = g_utf8_make_valid(hidden->str, -1);

    g_autofree char *key = capture("Bad config key: (\\S*)", text);
    if (key != NULL) {
        g_autofree char *meant = capture("Did you mean '(\\S+)'", text);
        return fail(error,
                    "unknown --cfg key '%s' (on the command line or in the <config> of %s); "
                    "%s%s",
                    key, platform, meant != NULL ? "write " : "",
                    meant != NULL ? meant : "SimGrid's manual lists the keys");
    }
    if (g_regex_match_simple("bad_alloc|failed to allocate|[Mm]emory allocation|Cannot allocate",
                             text, 0, 0)) {
        return fail(error, "the run does not fit in memory; use fewer nodes or a larger machine");
    }
    g_autofree char *ends = capture("send data (from .* to .*) but there is no connecting", text);
    if (ends != NULL) {
        return fail_at(
            error, platform, 0,
            "no route %s, which the deployment needs; declare a route or a <host_link> for them",
            ends);
    }
    g_autofree char *cause = bare_cause(text);
    g_autofree char *line = capture("platform\\.xml:(\\d+)", text);
    if (line != NULL) {
        return fail_at(error, platform, g_ascii_strtoull(line, NULL, 10),
                       "SimGrid refuses this element (%s); mend it", cause);
    }
    g_autofree char *configuration = quote_option("cfg", options->simgrid_configuration);
    g_autofree char *logging = quote_option("log", options->simgrid_logging);
    return fail(error, "the simulation stopped (%s); check %s%s%s", cause, configuration, logging,
                platform);
}
