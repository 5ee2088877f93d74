#include "overlays/plugin/definition.h"

#include "node/timeout.h"
#include "node/traversal.h"

#include <string.h>

enum {
    MOST_TYPES = 1024
};

static_assert(TRAVERSAL_TYPE_COUNT <= FIRST_MESSAGE_TYPE, "the shared types need their numbers");

static const char WORD[] = "^[a-z][a-z0-9_]{0,39}\\z";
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

static bool check_message(const GArray *types, const ProtocolMessage *message, GError **error)
{
    if (!matches(WORD, message->name)) {
        return fail(error, "message type %u needs a name of lower-case letters, digits and _",
                    types->len);
    }
    for (guint i = 0; i < types->len; i++) {
        if (g_str_equal(g_array_index(types, MessageType, i).name, message->name)) {
            return fail(error, "the message name '%s' is taken; choose another", message->name);
        }
    }
    return message->meaning == NULL || is_text(message->meaning) ||
           fail(error, "the meaning of the message '%s' is not UTF-8", message->name);
}

static bool read_messages(ProtocolDefinition *definition, const Plugin *plugin, GError **error)
{
    static const MessageType shared[] = {TRAVERSAL_MESSAGE_TYPES};
    Protocol *protocol = &definition->protocol;
    if (protocol->messages == NULL || protocol->message_end <= FIRST_MESSAGE_TYPE ||
        protocol->message_end > MOST_TYPES) {
        return fail(error,
                    "it needs `messages`, numbered from FIRST_MESSAGE_TYPE, and a `message_end` "
                    "of at most %d",
                    MOST_TYPES);
    }
    GArray *types = g_array_append_vals(definition->message_types, shared, G_N_ELEMENTS(shared));
    for (uint32_t i = types->len; i < protocol->message_end; i++) {
        ProtocolMessage message = {0};
        if (!copy_entry(&message, sizeof message, protocol->messages, plugin->message_size, i,
                        error) ||
            (i >= FIRST_MESSAGE_TYPE && !check_message(types, &message, error))) {
            return false;
        }
        if (i < FIRST_MESSAGE_TYPE && message.name != NULL) {
            return fail(error, "its messages must be numbered from FIRST_MESSAGE_TYPE");
        }
        const MessageType type = {i < FIRST_MESSAGE_TYPE ? "" : message.name, message.costs_flops,
                                  message.fields, .body_size = message.body_size};
        const Term term = {message.name, message.meaning};
        g_array_append_val(types, type);
        g_array_append_vals(definition->terms, &term, message.meaning != NULL);
    }
    protocol->messages = NULL;
    return true;
}

static bool check_option(const ProtocolDefinition *definition, const ProtocolOption *option,
                         GError **error)
{
    const char *name = option->name;
    const size_t size = option->type == SETTING_CHOICE ? sizeof(uint32_t) : sizeof(uint64_t);
    const size_t room = definition->protocol.settings_size;
    if (!matches(OPTION_WORD, name)) {
        return fail(error, "'%s' cannot name an option; use lower-case letters, digits and -",
                    name);
    }
    if (!is_text(option->placeholder) || !is_text(option->fallback) || !is_text(option->help)) {
        return fail(error, "its option --%s needs a placeholder, a fallback and a help", name);
    }
    if ((unsigned)option->type > SETTING_CHOICE || option->offset % size != 0 || room < size ||
        option->offset > room - size) {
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

static bool add_overlay_option(GArray *options, OverlayOption option, GError **error)
{
    for (guint i = 0; i < options->len; i++) {
        if (g_str_equal(g_array_index(options, OverlayOption, i).name, option.name)) {
            return fail(error, "the option name --%s is taken; choose another", option.name);
        }
    }
    g_array_append_val(options, option);
    return true;
}

static bool read_options(ProtocolDefinition *definition, const Plugin *plugin, GError **error)
{
    static const OverlayOption shared[] = {TIMEOUT_OPTION, TRIES_OPTION,
                                           TRAVERSAL_BROADCAST_OPTION};
    Protocol *protocol = &definition->protocol;
    g_array_append_vals(definition->overlay_options, shared, G_N_ELEMENTS(shared));
    for (size_t i = 0; protocol->options != NULL; i++) {
        ProtocolOption option = {0};
        if (!copy_entry(&option, sizeof option, protocol->options, plugin->option_size, i, error)) {
            return false;
        }
        if (option.name == NULL) {
            break;
        }
        if (!check_option(definition, &option, error)) {
            return false;
        }
        g_autofree char *help = g_strdup_printf("%s (%s)", option.help, option.fallback);
        const OverlayOption shown = {option.name, option.placeholder, g_intern_string(help)};
        if (!add_overlay_option(definition->overlay_options, shown, error)) {
            return false;
        }
        g_array_append_val(definition->options, option);
    }
    protocol->options = &g_array_index(definition->options, ProtocolOption, 0);
    return true;
}

static bool check_callbacks(const Protocol *protocol, GError **error)
{
    const bool has_keys =
        protocol->lookup != NULL || protocol->put != NULL || protocol->get != NULL;
    const struct {
        const char *name;
        bool is_missing;
    } callbacks[] = {
        {"create", protocol->create == NULL},
        {"destroy", protocol->destroy == NULL},
        {"found", protocol->found == NULL},
        {"join", protocol->join == NULL},
        {"receive", protocol->receive == NULL},
        {"list_peers", protocol->list_peers == NULL},
        {"check", protocol->check == NULL},
        {"owner", has_keys && protocol->owner == NULL},
        {"period", protocol->maintain != NULL && protocol->period == NULL},
        {"maintain", protocol->period != NULL && protocol->maintain == NULL},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(callbacks); i++) {
        if (callbacks[i].is_missing) {
            return fail(error, "its Protocol lacks `%s`", callbacks[i].name);
        }
    }
    return true;
}

ProtocolDefinition *protocol_definition_read(const Plugin *plugin, GError **error)
{
    if (plugin->interface != RINGTREE_INTERFACE) {
        fail(error,
             "it was built for version %u of the plug-in interface, and this ringtree has version "
             "%d; build it again with this ringtree's headers",
             plugin->interface, RINGTREE_INTERFACE);
        return NULL;
    }
    g_autoptr(ProtocolDefinition) definition = g_new(ProtocolDefinition, 1);
    *definition =
        (ProtocolDefinition){.overlay = {.name = plugin->name},
                             .options = g_array_new(TRUE, TRUE, sizeof(ProtocolOption)),
                             .message_types = g_array_new(FALSE, FALSE, sizeof(MessageType)),
                             .terms = g_array_new(TRUE, TRUE, sizeof(Term)),
                             .overlay_options = g_array_new(TRUE, TRUE, sizeof(OverlayOption))};
    const bool is_read = protocol_name_check(plugin->name, error) &&
                         copy_entry(&definition->protocol, sizeof(Protocol), plugin->protocol,
                                    plugin->protocol_size, 0, error) &&
                         check_callbacks(&definition->protocol, error) &&
                         read_messages(definition, plugin, error) &&
                         read_options(definition, plugin, error);
    return is_read ? g_steal_pointer(&definition) : NULL;
}

void protocol_definition_free(ProtocolDefinition *definition)
{
    g_array_unref(definition->options);
    g_array_unref(definition->message_types);
    g_array_unref(definition->terms);
    g_array_unref(definition->overlay_options);
    g_free(definition);
}
