#include "overlays/plugin/settings.h"

#include "base/parse.h"
#include "node/traversal.h"

#include <math.h>

/* Up to here a double, and so any reader of JSON, holds every integer. */
static const double MOST_INTEGER = 0x1p53;
static const double SHORTEST_PERIOD_SECONDS = 1e-6;

static bool read_option(const ProtocolOption *option, GHashTable *given, char *own, GError **error)
{
    const char *text = overlay_option(given, option->name, option->fallback);
    g_autofree char *what = g_strconcat("--", option->name, NULL);
    void *field = own + option->offset;
    if (option->type == SETTING_INTEGER) {
        return parse_integer(what, text, (uint64_t)fmin(option->least, MOST_INTEGER),
                             (uint64_t)fmin(option->most, MOST_INTEGER), field, error);
    }
    if (option->type == SETTING_REAL) {
        return parse_real(what, text, option->least, option->most, field, error);
    }
    g_auto(GStrv) words = g_strsplit(option->placeholder, "|", -1);
    return parse_choice(what, text, (const char *const *)words, field, error);
}

static bool check_combination(const PluginSettings *settings, GError **error)
{
    const Protocol *protocol = settings->protocol;
    const char *objection = protocol->refuse != NULL ? protocol->refuse(settings->own) : NULL;
    if (objection != NULL) {
        return fail(error, "%s", objection);
    }
    const uint32_t bits = plugin_id_bits(settings);
    if (bits < 1 || bits > 64) {
        return fail(error, "the overlay's ids must have 1 to 64 bits, not %u", bits);
    }
    const double period = plugin_period(settings);
    return period == 0 || (period >= SHORTEST_PERIOD_SECONDS && isfinite(period)) ||
           fail(error, "the period of maintenance must be 0 or at least %g seconds, not %g",
                SHORTEST_PERIOD_SECONDS, period);
}

void *plugin_configure(const Overlay *overlay, GHashTable *given, GError **error)
{
    const Protocol *protocol = &protocol_definition_of(overlay)->protocol;
    g_autofree PluginSettings *settings =
        g_malloc0(sizeof(PluginSettings) + protocol->settings_size);
    settings->protocol = protocol;
    for (const ProtocolOption *option = protocol->options; option->name != NULL; option++) {
        if (!read_option(option, given, (char *)settings->own, error)) {
            return NULL;
        }
    }
    const bool is_read =
        timeout_parse(given, &settings->timeout, error) &&
        tries_parse(given, &settings->tries, error) &&
        traversal_parse_broadcast(given, &settings->acknowledges_broadcasts, error) &&
        check_combination(settings, error);
    return is_read ? g_steal_pointer(&settings) : NULL;
}

static json_t *describe_option(const ProtocolOption *option, const char *own)
{
    const void *field = own + option->offset;
    if (option->type == SETTING_INTEGER) {
        return json_integer((json_int_t) * (const uint64_t *)field);
    }
    if (option->type == SETTING_REAL) {
        return json_real(*(const double *)field);
    }
    g_auto(GStrv) words = g_strsplit(option->placeholder, "|", -1);
    return json_string(words[*(const uint32_t *)field]);
}

void plugin_describe(const void *data, json_t *parameters)
{
    const PluginSettings *settings = data;
    for (const ProtocolOption *option = settings->protocol->options; option->name != NULL;
         option++) {
        json_object_set_new(parameters, option->name,
                            describe_option(option, (const char *)settings->own));
    }
    json_object_set_new(parameters, "timeout", json_real(settings->timeout.seconds));
    if (settings->tries.count > 1) {
        json_object_set_new(parameters, "tries", json_integer(settings->tries.count));
    }
    if (settings->acknowledges_broadcasts) {
        json_object_set_new(parameters, "broadcast", json_string("acknowledged"));
    }
}

uint32_t plugin_id_bits(const void *data)
{
    const PluginSettings *settings = data;
    return settings->protocol->id_bits != NULL ? settings->protocol->id_bits(settings->own) : 64;
}

double plugin_period(const void *data)
{
    const PluginSettings *settings = data;
    return settings->protocol->period != NULL ? settings->protocol->period(settings->own) : 0;
}

void plugin_adapt(void *settings, double round_trip_seconds)
{
    timeout_adapt(&((PluginSettings *)settings)->timeout, round_trip_seconds);
}

void plugin_expect_loss(void *settings, double probability)
{
    tries_expect_loss(&((PluginSettings *)settings)->tries, probability);
}

PluginSettings *plugin_settings_read(const Overlay *overlay, const json_t *parameters,
                                     GError **error)
{
    g_autoptr(GHashTable) given = overlay_options_read(overlay->options, parameters);
    return plugin_configure(overlay, given, error);
}
