#include "overlays/plugin/adapter.h"

#include "overlays/plugin/audit.h"
#include "overlays/plugin/host.h"
#include "overlays/plugin/inspection.h"
#include "overlays/plugin/views.h"
#include "overlays/plugin/workload.h"

static NodeId owner(const void *data, MemberIds *members, uint64_t key)
{
    const PluginSettings *settings = data;
    assert(settings->protocol->owner != NULL && "port_report_owner needs `owner`");
    return settings->protocol->owner(settings->own, member_ids_sorted(members), key);
}

static const char *remedy(const void *data)
{
    const PluginSettings *settings = data;
    return settings->protocol->maintain != NULL && plugin_period(settings) == 0
               ? "the overlay's maintenance is off, so try it with a period above 0"
               : NULL;
}

static KindSet verbs_of(const Protocol *protocol)
{
    return (protocol->leave != NULL ? KIND_BIT(KIND_LEAVE) : 0) |
           (protocol->lookup != NULL ? KIND_BIT(KIND_LOOKUP) : 0) |
           (protocol->put != NULL ? KIND_BIT(KIND_PUT) | KIND_BIT(KIND_DELETE) : 0) |
           (protocol->get != NULL ? KIND_BIT(KIND_GET) : 0) |
           (protocol->cover_all != NULL ? TRAVERSAL_VERBS : 0);
}

static bool check_defaults(const Overlay *overlay, GError **error)
{
    g_autoptr(GHashTable) nothing = overlay_options_new();
    g_autofree void *settings = plugin_configure(overlay, nothing, error);
    if (settings == NULL) {
        g_prefix_error(error, "it refuses its own defaults: ");
    }
    return settings != NULL;
}

Overlay *adapter_new(const Plugin *plugin, GError **error)
{
    g_autoptr(ProtocolDefinition) definition = protocol_definition_read(plugin, error);
    if (definition == NULL) {
        return NULL;
    }
    definition->views = PLUGIN_VIEWS;
    definition->views.terms = &g_array_index(definition->terms, Term, 0);
    definition->overlay = (Overlay){
        .name = plugin->name,
        .membership = MEMBERSHIP_MANY_FOUNDERS,
        .verbs = verbs_of(&definition->protocol),
        .message_types = &g_array_index(definition->message_types, MessageType, 0),
        .message_type_count = definition->message_types->len,
        .views = &definition->views,
        .options = &g_array_index(definition->overlay_options, OverlayOption, 0),
        .configure = plugin_configure,
        .describe = plugin_describe,
        .id_bits = plugin_id_bits,
        .adapt = plugin_adapt,
        .expect_loss = plugin_expect_loss,
        .maintenance_period = plugin_period,
        .remedy = remedy,
        .has_timeouts = true,
        .create = host_create,
        .destroy = host_destroy,
        .busy_bytes = sizeof(NodeHost),
        .start = host_start,
        .receive = host_receive,
        .expire = host_expire,
        .prepare = host_prepare,
        .owner = owner,
        .check = inspection_check,
        .write = inspection_write,
        .check_folder = inspection_check_folder,
        .draw_workload = plugin_draw_workload,
        .draw_faulty_workload = plugin_draw_faulty_workload,
        .audit = plugin_audit,
    };
    return check_defaults(&definition->overlay, error) ? &g_steal_pointer(&definition)->overlay
                                                       : NULL;
}

void adapter_free(Overlay *overlay)
{
    protocol_definition_free((ProtocolDefinition *)overlay);
}
