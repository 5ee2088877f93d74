#include "cli/run_failure.h"

#include <string.h>

enum {
    MOST_CAUSE_CHARACTERS = 300
};

/* What SimGrid says of a platform in terms of its own code. \1 stands for the pattern's group. */
static const struct {
    const char *pattern;
    const char *sentence;
} TRANSLATIONS[] = {
    {"send data (from .* to .*) but there is no connecting",
     "no route \\1, which the deployment needs; declare a route or a <host_link> for them"},
    {"Bad gateways|No Gateway", "no gateway leads into a zone that the deployment needs; join "
                                "zones by <zoneRoute>, in a zone with Full or Floyd routing"},
    {"Link not found: (\\S+)", "unknown link '\\1'; declare it before the route, or mend its name"},
    {"Invalid parameters for CPU (\\S+) \\(pstate",
     "the pstate of the host '\\1' is beyond its list of speeds; count from 0"},
    {"Profile loop conditions",
     "a profile's period ends before its last date; lengthen its periodicity"},
    {"Non-WIFI links must use only 1", "a link has several bandwidths; keep one"},
};

/* NULL if there is none. */
static char *translate(const char *text)
{
    for (size_t i = 0; i < G_N_ELEMENTS(TRANSLATIONS); i++) {
        g_autoptr(GRegex) regex = g_regex_new(TRANSLATIONS[i].pattern, 0, 0, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        if (g_regex_match(regex, text, 0, &match)) {
            return g_match_info_expand_references(match, TRANSLATIONS[i].sentence, NULL);
        }
    }
    return NULL;
}

/* The first group of the first match, or NULL. */
static char *capture(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, text, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

/* Without log prefixes, C++ type names, places in SimGrid's source, addresses, and all but one
 * line. */
static char *bare_cause(const char *text)
{
    g_autoptr(GRegex) noise =
        g_regex_new("^.*/(CRITICAL|ERROR)\\] *|^terminate called.*\\s*what\\(\\): *|Uncaught "
                    "exception \\S+ *|by maestro/0: *|"
                    "Parse error at .*:\\d+: *| *\\(?0x[0-9a-f]{6,}\\)?",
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

static bool fail_on_key(GError **error, const char *key, const char *text,
                        const FailureScene *scene)
{
    g_autofree char *meant = capture("Did you mean '(\\S+)'", text);
    g_autofree char *remedy = meant != NULL ? g_strconcat("write ", meant, NULL)
                                            : g_strdup("'ringtree run --help-cfg' lists the keys");
    return scene->suspect != NULL
               ? fail_at(error, scene->notes->path, scene->suspect->line,
                         "unknown --cfg key '%s' in the <config>; %s", key, remedy)
               : fail(error, "unknown --cfg key '%s'; %s", key, remedy);
}

static bool fail_in_simgrids_words(GError **error, const char *text, const FailureScene *scene)
{
    const char *platform = scene->notes->path;
    g_autofree char *cause = bare_cause(text);
    if (scene->suspect != NULL) {
        return fail_at(error, platform, scene->suspect->line,
                       "this version of SimGrid refuses the value '%s' for %s (%s); 'ringtree run "
                       "--help-cfg' says what each key takes",
                       scene->suspect->value, scene->suspect->key, cause);
    }
    g_autofree char *line = capture("platform\\.xml:(\\d+)", text);
    if (line != NULL) {
        return fail_at(error, platform, g_ascii_strtoull(line, NULL, 10),
                       "SimGrid refuses this element (%s); mend it", cause);
    }
    const Library *library = plugins_first(scene->options->plugins);
    if (library != NULL && library->overlay == scene->options->overlay) {
        return fail_at(
            error, library->path, 0,
            "the simulation stopped (%s), most likely in this plug-in; 'ringtree "
            "explore' with the same --plugin looks for a small case, and suits a debugger",
            cause);
    }
    g_autofree char *configuration = quote_option("cfg", scene->options->simgrid_configuration);
    g_autofree char *logging = quote_option("log", scene->options->simgrid_logging);
    return fail(error, "the simulation stopped (%s); check %s%s%s", cause, configuration, logging,
                platform);
}

bool fail_as_simgrid(GError **error, const char *words, const FailureScene *scene)
{
    const PlatformNotes *notes = scene->notes;
    g_autoptr(GString) hidden = g_string_new(words);
    g_string_replace(hidden, scene->staging, ".", 0);
    g_autofree char *text = g_utf8_make_valid(hidden->str, -1);

    g_autofree char *key = capture("Bad config key: (\\S*)", text);
    if (key != NULL) {
        return fail_on_key(error, key, text, scene);
    }
    if (g_regex_match_simple("bad_alloc|failed to allocate|[Mm]emory allocation|Cannot allocate",
                             text, 0, 0)) {
        return fail(error, "the run does not fit in memory; use fewer hosts or nodes, or a larger "
                           "machine");
    }
    /* Later versions crash on such a link, and earlier ones ask for a call to their library. */
    if (notes->wifi_line != 0 &&
        g_regex_match_simple("wi-?fi|Segmentation", text, G_REGEX_CASELESS, 0)) {
        return fail_at(error, notes->path, notes->wifi_line, WIFI_REFUSAL);
    }
    if (notes->link_trace_line != 0 && strstr(text, "once the Link is sealed") != NULL) {
        return fail_at(error, notes->path, notes->link_trace_line,
                       "this version of SimGrid cannot connect a <trace> to a link; name the "
                       "profile in the link's state_file, latency_file or bandwidth_file");
    }
    g_autofree char *sentence = translate(text);
    if (sentence != NULL) {
        return fail_at(error, notes->path, 0, "%s", sentence);
    }
    return fail_in_simgrids_words(error, text, scene);
}
