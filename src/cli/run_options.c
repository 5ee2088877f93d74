#include "cli/run_options.h"

#include "base/parse.h"
#include "cli/options.h"
#include "scenario/input_limits.h"
#include "sim/series.h"

#include <math.h>
#include <string.h>

#define FIELD(name) offsetof(RunOptions, name)

static const Option GENERAL_OPTIONS[] = {
    {"protocol", NULL, NULL, "The overlay to simulate", OPTION_TEXT, FIELD(protocol), 0, 0},
    {"plugin", "FILE", NULL, "Load an overlay from a shared library, and make it the default",
     OPTION_TEXT, FIELD(plugin), 0, 0},
    {"out", "DIR", "ringtree-out", "Result folder; replaces an earlier result", OPTION_TEXT,
     FIELD(out), 0, 0},
    {"seed", "N", "1", "The only source of randomness", OPTION_INTEGER, FIELD(seed), 0, MOST_SEED},
    {"events", "FILE", NULL, "Workload: one TIME NODE VERB [ARGUMENT...] a line", OPTION_TEXT,
     FIELD(events), 0, 0},
    {"until", "SECONDS", NULL, "The horizon (default: the latest deadline)", OPTION_REAL,
     FIELD(timing.until), 0, MOST_SECONDS},
    {"measure-from", "SECONDS", "0", "Costs are measured from then to the horizon", OPTION_REAL,
     FIELD(measure_from), 0, MOST_SECONDS},
    {"settle", "SECONDS", NULL, "The longest that the run goes on past its horizon", OPTION_REAL,
     FIELD(settle), 0, MOST_SECONDS},
    {"interval", "SECONDS", NULL, "The length of a slot of series.csv (default: a round one)",
     OPTION_REAL, FIELD(interval), 1e-6, MOST_SECONDS},
    {"relative-deadlines", NULL, NULL, "Deadlines count from each node's start", OPTION_FLAG,
     FIELD(timing.has_relative_deadlines), 0, 0},
    {"network", "simgrid|delay|queue", "simgrid",
     "delay is much faster, but shares no link; queue adds a sending queue to each host",
     OPTION_CHOICE, FIELD(network), 0, 0},
    {"message-size", "BYTES|actual", "10", "What a message weighs on the simulated network",
     OPTION_TEXT, FIELD(message_size), 0, 0},
    {"flops", "N", "0", "Processing cost of each request", OPTION_REAL, FIELD(flops), 0, 1e18},
    {"loss", "P", "0", "Probability that a message is lost", OPTION_REAL, FIELD(loss), 0, 1},
    {"departures", "leave|crash", "leave", "What a node does at its deadline", OPTION_CHOICE,
     FIELD(departures), 0, 0},
    {"trace", NULL, NULL, "Also write the trace files, for a replay and for Paje", OPTION_FLAG,
     FIELD(wants_trace), 0, 0},
    {"deliveries", NULL, NULL, "Also write when each broadcast reached each node", OPTION_FLAG,
     FIELD(wants_deliveries), 0, 0},
    {"quiet", NULL, NULL, "No progress bar and no closing summary", OPTION_FLAG, FIELD(is_quiet), 0,
     0},
    {"cfg", "KEY:VALUE", NULL, "Passed to SimGrid; may be repeated. --help-cfg lists the keys",
     OPTION_LIST, FIELD(simgrid_configuration), 0, 0},
    {"log", "SETTING", NULL, "Passed to SimGrid; may be repeated. --help-logs explains it",
     OPTION_LIST, FIELD(simgrid_logging), 0, 0},
};

/* These came after plug-ins did, so a plug-in that has such an option keeps it. */
static const char *const LATER_OPTIONS[] = {"measure-from", "settle", "interval", "deliveries",
                                            NULL};

/* The overlays that have the option, or all of them for NULL. */
static char *list_overlays(const char *option)
{
    GString *list = g_string_new(NULL);
    for (const Protocol *const *overlay = registry_overlays(); *overlay != NULL; overlay++) {
        if (option == NULL || protocol_option(*overlay, option) != NULL) {
            g_string_append_printf(list, "%s%s", list->len > 0 ? "|" : "", (*overlay)->name);
        }
    }
    return g_string_free(list, FALSE);
}

static const char *help_of(const Protocol *overlay, const char *name)
{
    const ProtocolOption *option = protocol_option(overlay, name);
    g_autofree char *help =
        option != NULL ? g_strdup_printf("%s (%s)", option->help, option->fallback) : NULL;
    return g_intern_string(help);
}

/* Overlays may give one name different meanings. Those that agree share a text. */
static char *explain_overlay_option(const char *name)
{
    GString *text = g_string_new(NULL);
    g_autoptr(GHashTable) shown = g_hash_table_new(g_str_hash, g_str_equal);
    for (const Protocol *const *first = registry_overlays(); *first != NULL; first++) {
        const char *help = help_of(*first, name);
        if (help == NULL || !g_hash_table_add(shown, (void *)help)) {
            continue;
        }
        g_string_append_printf(text, "%s[%s", text->len > 0 ? ". " : "", (*first)->name);
        for (const Protocol *const *other = first + 1; *other != NULL; other++) {
            if (g_strcmp0(help_of(*other, name), help) == 0) {
                g_string_append_printf(text, "|%s", (*other)->name);
            }
        }
        g_string_append_printf(text, "] %s", help);
    }
    return g_string_free(text, FALSE);
}

static void add_overlay_options(GArray *table, const Protocol *overlay, GHashTable *helps)
{
    for (const ProtocolOption *own = overlay->options; own->name != NULL; own++) {
        if (!g_hash_table_contains(helps, own->name)) {
            char *help = explain_overlay_option(own->name);
            g_hash_table_insert(helps, (void *)own->name, help);
            const Option option = {own->name, own->placeholder, .help = help,
                                   .type = OPTION_FOREIGN};
            g_array_append_val(table, option);
        }
    }
}

static bool load_plugin(int argc, char **argv, RunOptions *options, GError **error)
{
    options->plugins = plugins_load_one(argc, argv, error);
    const Library *library = options->plugins != NULL ? plugins_first(options->plugins) : NULL;
    for (size_t i = 0; library != NULL && i < G_N_ELEMENTS(GENERAL_OPTIONS); i++) {
        if (protocol_option(library->overlay, GENERAL_OPTIONS[i].name) != NULL &&
            !g_strv_contains(LATER_OPTIONS, GENERAL_OPTIONS[i].name)) {
            return fail_at(error, library->path, 0,
                           "the plug-in cannot be loaded: the option name --%s is taken; choose "
                           "another",
                           GENERAL_OPTIONS[i].name);
        }
    }
    return options->plugins != NULL;
}

static GHashTable *parse_command_line(int argc, char **argv, RunOptions *options, GError **error)
{
    g_autoptr(GArray) table = g_array_new(TRUE, FALSE, sizeof(Option));
    const Library *library = plugins_first(options->plugins);
    for (size_t i = 0; i < G_N_ELEMENTS(GENERAL_OPTIONS); i++) {
        if (library == NULL || protocol_option(library->overlay, GENERAL_OPTIONS[i].name) == NULL) {
            g_array_append_val(table, GENERAL_OPTIONS[i]);
        }
    }
    g_autofree char *protocols = list_overlays(NULL);
    Option *protocol = &g_array_index(table, Option, 0);
    protocol->placeholder = protocols;
    protocol->fallback = plugins_default_overlay(options->plugins)->name;
    g_autoptr(GHashTable) helps = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    for (const Protocol *const *overlay = registry_overlays(); *overlay != NULL; overlay++) {
        add_overlay_options(table, *overlay, helps);
    }
    const Syntax syntax = {
        "run PLATFORM DEPLOYMENT",
        "Simulates an overlay on a SimGrid platform, and writes a result folder.",
        &g_array_index(table, Option, 0), 2};
    GHashTable *given = options_parse(&syntax, &argc, &argv, options, error);
    if (given != NULL) {
        options->platform = argv[1];
        options->deployment = argv[2];
    }
    return given;
}

static bool configure_overlay(RunOptions *options, GError **error)
{
    options->overlay = registry_find(options->protocol, error);
    if (options->overlay == NULL) {
        return false;
    }
    options->overlay_settings = settings_parse(options->overlay, options->given, error);
    return options->overlay_settings != NULL;
}

static char **split_settings(const char *settings)
{
    return g_regex_split_simple("[\\s,]+", settings != NULL ? settings : "", G_REGEX_RAW, 0);
}

static bool check_simgrid_configuration(const char *configuration, GError **error)
{
    g_auto(GStrv) settings = split_settings(configuration);
    for (char **setting = settings; *setting != NULL; setting++) {
        if (**setting != '\0' &&
            (strchr(*setting, ':') == NULL || !g_utf8_validate(*setting, -1, NULL))) {
            return fail(error,
                        "--cfg '%s' is malformed; write --cfg=KEY:VALUE, with no space or comma in "
                        "the value",
                        configuration);
        }
    }
    return true;
}

RunOptions *run_options_parse(int argc, char **argv, GError **error)
{
    g_autoptr(RunOptions) options = g_new(RunOptions, 1);
    *options = (RunOptions){.settle = NAN, .interval = NAN};
    if (!load_plugin(argc, argv, options, error)) {
        return NULL;
    }
    options->given = parse_command_line(argc, argv, options, error);
    if (options->given == NULL || !configure_overlay(options, error) ||
        !check_simgrid_configuration(options->simgrid_configuration, error)) {
        return NULL;
    }
    if (g_ascii_strcasecmp(options->message_size, "actual") != 0 &&
        !parse_integer("--message-size", options->message_size, 1, INT32_MAX,
                       &options->message_bytes, error)) {
        return NULL;
    }
    return g_steal_pointer(&options);
}

void run_options_free(RunOptions *options)
{
    g_clear_pointer(&options->given, g_hash_table_unref);
    g_free(options->overlay_settings);
    g_clear_pointer(&options->plugins, g_ptr_array_unref);
    g_free(options);
}

bool run_options_check_horizon(const RunOptions *options, double horizon, GError **error)
{
    if (options->measure_from > horizon) {
        return fail(error,
                    "--measure-from %.15g is after the horizon at %.15g s; start the window "
                    "sooner, or give a later --until",
                    options->measure_from, horizon);
    }
    return isnan(options->interval) || horizon / options->interval <= SERIES_MOST_SLOTS ||
           fail(error, "--interval %.15g makes over %d slots by the horizon; give %.15g or more",
                options->interval, SERIES_MOST_SLOTS, horizon / SERIES_MOST_SLOTS);
}

void run_options_warn(const RunOptions *options)
{
    g_autoptr(GList) names =
        g_list_sort(g_hash_table_get_keys(options->given), (GCompareFunc)strcmp);
    for (const GList *name = names; name != NULL; name = name->next) {
        g_autofree char *owners = list_overlays(name->data);
        if (*owners != '\0' && protocol_option(options->overlay, name->data) == NULL) {
            warn_user("--%s is ignored: it belongs to %s, and the protocol is %s",
                      (const char *)name->data, owners, options->overlay->name);
        }
    }
}

/* Results hold no absolute path. */
static json_t *describe_simgrid_configuration(const char *configuration)
{
    json_t *list = json_array();
    g_auto(GStrv) settings = split_settings(configuration);
    for (char **setting = settings; *setting != NULL; setting++) {
        if (**setting != '\0' && strstr(*setting, ":/") == NULL) {
            json_array_append_new(list, json_string(*setting));
        }
    }
    return list;
}

json_t *run_options_describe(const RunOptions *options, double horizon)
{
    json_t *size = options->message_bytes == 0 ? json_string("actual")
                                               : json_integer((json_int_t)options->message_bytes);
    json_t *parameters = json_pack("{s:f, s:b, s:o, s:f, s:o}", "until", horizon,
                                   "relative_deadlines", options->timing.has_relative_deadlines,
                                   "message_size", size, "flops", options->flops, "cfg",
                                   describe_simgrid_configuration(options->simgrid_configuration));
    if (options->network != NETWORK_SIMGRID) {
        json_object_set_new(parameters, "network", json_string(network_name(options->network)));
    }
    if (options->loss > 0) {
        json_object_set_new(parameters, "loss", json_real(options->loss));
    }
    if (options->departures == DEPARTURES_CRASH) {
        json_object_set_new(parameters, "departures", json_string("crash"));
    }
    if (options->measure_from > 0) {
        json_object_set_new(parameters, "measure_from", json_real(options->measure_from));
    }
    if (!isnan(options->settle)) {
        json_object_set_new(parameters, "settle", json_real(options->settle));
    }
    return parameters;
}
