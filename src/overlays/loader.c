#include "overlays/loader.h"

#include "base/error.h"
#include "node/message.h"
#include "node/settings.h"
#include "ringtree/extended/metrics.h"

#include <string.h>

enum {
    MOST_TYPES = 1024
};

static const char WORD[] = "^[a-z][a-z0-9_]{0,39}\\z";
static const char COLUMNS[] = "^[a-z][a-z0-9_]*(,[a-z][a-z0-9_]*)*\\z";
static const char NAME[] = "^[a-z][a-z0-9_-]{0,39}\\z";
static const char OPTION_WORD[] = "^(?!help)[a-z][a-z0-9-]{1,39}\\z";
/* An experiment file takes `true` and `false` for a flag. */
static const char CHOICES[] = "^(?!(.*\\|)?(true|false)(\\||$))[a-z0-9-]+(\\|[a-z0-9-]+)*\\z";

static bool matches(const char *pattern, const char *text)
{
    return text != NULL && g_regex_match_simple(pattern, text, G_REGEX_RAW, 0);
}

static bool is_text(const char *text)
{
    return text != NULL && g_utf8_validate(text, -1, NULL);
}

bool protocol_name_check(const char *name, GError **error)
{
    return matches(NAME, name) ||
           fail(error,
                "'%s' cannot name an overlay; use up to 40 lower-case letters, digits, - and _, "
                "starting with a letter",
                name != NULL ? name : "");
}

/* An older plug-in has shorter tables, whose missing fields are 0. A newer one has longer ones. */
static bool copy_entry(void *copy, size_t size, const void *list, size_t stride, size_t index,
                       GError **error)
{
    const char *entry = (const char *)list + index * stride;
    memset(copy, 0, size);
    memcpy(copy, entry, MIN(size, stride));
    for (size_t i = size; i < stride; i++) {
        if (entry[i] != 0) {
            return fail(error, "it uses a field that this ringtree lacks; upgrade ringtree");
        }
    }
    return true;
}

static bool check_option(const Protocol *protocol, const ProtocolOption *option, GError **error)
{
    const char *name = option->name;
    const size_t size = settings_field_size(option);
    const size_t alignment = option->type == SETTING_INTEGER_PAIR ? sizeof(uint32_t) : size;
    const size_t room = protocol->settings_size;
    if (!matches(OPTION_WORD, name)) {
        return fail(error, "'%s' cannot name an option; use lower-case letters, digits and -",
                    name);
    }
    if (!is_text(option->placeholder) || !is_text(option->fallback) || !is_text(option->help)) {
        return fail(error, "its option --%s needs a placeholder, a fallback and a help", name);
    }
    if ((unsigned)option->type >= SETTING_SHARED || option->offset % alignment != 0 ||
        room < size || option->offset > room - size) {
        return fail(error, "the field of its option --%s is not within `settings_size`", name);
    }
    if (option->type == SETTING_CHOICE) {
        return matches(CHOICES, option->placeholder) ||
               fail(error, "the placeholder of --%s must list its choices, as in on|off", name);
    }
    return (option->least <= option->most &&
            (option->type == SETTING_REAL || option->least >= 0)) ||
           fail(error, "the bounds of its option --%s allow no value", name);
}

static bool check_callbacks(const Protocol *protocol, GError **error)
{
    const bool has_keys =
        protocol->lookup != NULL || protocol->put != NULL || protocol->get != NULL;
    const struct {
        const char *name;
        bool is_missing;
    } callbacks[] = {
        {"create", protocol->create == NULL && protocol->init == NULL},
        {"node_size", protocol->init != NULL && protocol->node_size == NULL},
        {"destroy", protocol->destroy == NULL},
        {"found", protocol->found == NULL},
        {"join", protocol->join == NULL},
        {"receive", protocol->receive == NULL && protocol->message_end > 0},
        {"list_peers", protocol->list_peers == NULL && protocol->check != NULL},
        {"check", protocol->check == NULL && protocol->check_nodes == NULL},
        {"owner", has_keys && protocol->owner == NULL},
        {"period", protocol->maintain != NULL && protocol->period == NULL},
        {"maintain",
         protocol->period != NULL && protocol->maintain == NULL && protocol->expire == NULL},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(callbacks); i++) {
        if (callbacks[i].is_missing) {
            return fail(error, "its Protocol lacks `%s`", callbacks[i].name);
        }
    }
    return true;
}

static bool check_message(const ProtocolMessage *types, uint32_t type, GError **error)
{
    const ProtocolMessage *message = &types[type];
    if (!matches(WORD, message->name)) {
        return fail(error, "message type %u needs a name of lower-case letters, digits and _",
                    type);
    }
    for (uint32_t i = 0; i < type; i++) {
        if (g_strcmp0(types[i].name, message->name) == 0) {
            return fail(error, "the message name '%s' is taken; choose another", message->name);
        }
    }
    if (message->payload_end > message->body_size || message->payload_end % sizeof(uint64_t) != 0) {
        return fail(error, "the payload of the message '%s' is no field of its body",
                    message->name);
    }
    return ((message->meaning == NULL || is_text(message->meaning)) &&
            (message->phase == NULL || is_text(message->phase))) ||
           fail(error, "the meaning or the phase of the message '%s' is not UTF-8", message->name);
}

static bool read_messages(Protocol *protocol, const Plugin *plugin, GError **error)
{
    const ProtocolMessage *given = plugin->protocol->messages;
    const uint32_t end = protocol->message_end;
    const bool has_none = given == NULL && end == 0 && protocol->is_static;
    if (!has_none && (given == NULL || end <= FIRST_MESSAGE_TYPE || end > MOST_TYPES)) {
        return fail(error,
                    "it needs `messages`, numbered from FIRST_MESSAGE_TYPE, and a `message_end` "
                    "of at most %d",
                    MOST_TYPES);
    }
    protocol->message_end = MAX(end, FIRST_MESSAGE_TYPE);
    ProtocolMessage *types = g_new0(ProtocolMessage, protocol->message_end);
    protocol->messages = types;
    for (uint32_t i = 0; i < protocol->message_end; i++) {
        if (i < end &&
            !copy_entry(&types[i], sizeof *types, given, plugin->message_size, i, error)) {
            return false;
        }
        if (i < FIRST_MESSAGE_TYPE && types[i].name != NULL) {
            return fail(error, "its messages must be numbered from FIRST_MESSAGE_TYPE");
        }
        if (i < FIRST_MESSAGE_TYPE) {
            types[i] = SHARED_MESSAGES[i];
        } else if (!check_message(types, i, error)) {
            return false;
        }
    }
    return true;
}

/* Fills in what TIMEOUT_OPTION and its like leave out. */
static void complete_shared(ProtocolOption *option)
{
    for (const ProtocolOption *shared = SHARED_OPTIONS; shared->name != NULL; shared++) {
        if (option->type == SETTING_SHARED && g_str_equal(shared->name, option->name)) {
            const ProtocolOption listed = *option;
            *option = *shared;
            option->offset = listed.offset;
            option->applies = listed.applies;
            option->fallback = listed.fallback != NULL ? listed.fallback : shared->fallback;
        }
    }
}

static bool add_option(GArray *options, const ProtocolOption *option, GError **error)
{
    for (guint i = 0; i < options->len; i++) {
        if (g_str_equal(g_array_index(options, ProtocolOption, i).name, option->name)) {
            return fail(error, "the option name --%s is taken; choose another", option->name);
        }
    }
    g_array_append_vals(options, option, 1);
    return true;
}

static bool read_options(Protocol *protocol, const ProtocolOption *given, size_t stride,
                         GError **error)
{
    g_autoptr(GArray) options = g_array_new(TRUE, TRUE, sizeof(ProtocolOption));
    for (size_t i = 0; given != NULL; i++) {
        ProtocolOption option = {0};
        if (!copy_entry(&option, sizeof option, given, stride, i, error)) {
            return false;
        }
        if (option.name == NULL) {
            break;
        }
        complete_shared(&option);
        if (!check_option(protocol, &option, error) || !add_option(options, &option, error)) {
            return false;
        }
    }
    for (size_t i = 0; !protocol->lists_shared_options && SHARED_OPTIONS[i].name != NULL; i++) {
        if (!add_option(options, &SHARED_OPTIONS[i], error)) {
            return false;
        }
    }
    protocol->options = g_memdup2(options->data, (options->len + 1) * sizeof(ProtocolOption));
    return true;
}

static bool add_name(GHashTable *names, const char *kind, const char *name, GError **error)
{
    if (!matches(WORD, name)) {
        return fail(error, "'%s' cannot name a %s; use lower-case letters, digits and _", name,
                    kind);
    }
    return g_hash_table_add(names, (void *)name) ||
           fail(error, "the %s name '%s' is taken; choose another", kind, name);
}

static bool check_figures(const Protocol *protocol, GError **error)
{
    g_autoptr(GHashTable) metrics = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) tables = g_hash_table_new(g_str_hash, g_str_equal);
    bool is_sound = true;
    for (const ProtocolCounter *own = protocol->counters;
         is_sound && own != NULL && own->name != NULL; own++) {
        is_sound =
            add_name(metrics, "counter", own->name, error) &&
            ((own->kinds == 0 ? is_text(own->label) : own - protocol->counters < MOST_TALLIES) ||
             fail(error,
                  "its counter '%s' needs a label or, with `kinds`, to be among the first %d",
                  own->name, MOST_TALLIES));
    }
    for (const ProtocolGauge *own = protocol->gauges; is_sound && own != NULL && own->name != NULL;
         own++) {
        is_sound = add_name(metrics, "gauge", own->name, error) &&
                   ((is_text(own->label) && own->measure != NULL) ||
                    fail(error, "its gauge '%s' needs a label and `measure`", own->name));
    }
    for (const ProtocolTable *own = protocol->tables; is_sound && own != NULL && own->name != NULL;
         own++) {
        is_sound =
            add_name(tables, "table", own->name, error) &&
            ((matches(COLUMNS, own->columns) && own->write != NULL) ||
             fail(error, "its table '%s' needs `write`, and columns such as node,size", own->name));
    }
    return is_sound;
}

static bool check_defaults(const Protocol *protocol, GError **error)
{
    g_autoptr(GHashTable) nothing = settings_given_new();
    g_autofree ProtocolSettings *settings = settings_parse(protocol, nothing, error);
    if (settings == NULL) {
        g_prefix_error(error, "it refuses its own defaults: ");
    }
    return settings != NULL;
}

Protocol *protocol_load(const Plugin *plugin, GError **error)
{
    if (plugin->interface != RINGTREE_INTERFACE) {
        fail(error,
             "it was built for version %u of the plug-in interface, and this ringtree has version "
             "%d; build it again with this ringtree's headers",
             plugin->interface, RINGTREE_INTERFACE);
        return NULL;
    }
    Protocol given;
    if (!protocol_name_check(plugin->name, error) ||
        !copy_entry(&given, sizeof given, plugin->protocol, plugin->protocol_size, 0, error) ||
        !check_callbacks(&given, error) || !check_figures(&given, error)) {
        return NULL;
    }
    g_autoptr(Protocol) protocol = g_memdup2(&given, sizeof given);
    protocol->name = plugin->name;
    protocol->messages = NULL;
    protocol->options = NULL;
    const bool is_read = read_messages(protocol, plugin, error) &&
                         read_options(protocol, given.options, plugin->option_size, error) &&
                         check_defaults(protocol, error);
    return is_read ? g_steal_pointer(&protocol) : NULL;
}

void protocol_free(Protocol *protocol)
{
    g_free((void *)protocol->messages);
    g_free((void *)protocol->options);
    g_free(protocol);
}
