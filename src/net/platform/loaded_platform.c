#include "net/platform/loaded_platform.h"

#include "net/platform/boot.h"
#include "node/message.h"

#include <math.h>
#include <simgrid/host.h>
#include <xbt/config.h>

/* Blames the platform's <config> if the value stands there, and else the command line. */
static bool fail_on_setting(const PlatformPlan *plan, const char *key, const char *value,
                            const char *complaint, GError **error)
{
    const PlatformSetting *setting = g_tree_lookup(plan->notes->settings, key);
    if (setting != NULL && g_str_equal(setting->value, value)) {
        return fail_at(error, plan->notes->path, setting->line, "%s '%s' %s", key, value,
                       complaint);
    }
    return fail(error, "--cfg=%s:%s %s", key, value, complaint);
}

static gboolean apply_setting(G_GNUC_UNUSED void *key, void *value, void *context)
{
    const PlatformPlan *plan = context;
    const PlatformSetting *setting = value;
    plan->suspect(setting);
    query_configure(setting->key, setting->value);
    plan->suspect(NULL);
    return FALSE;
}

static bool check_settings(const PlatformPlan *plan, GError **error)
{
    if (sg_cfg_get_int("contexts/nthreads") != 1) {
        return fail(error, "nodes cannot run on several threads; remove --cfg=contexts/nthreads");
    }
    if (sg_cfg_get_double("surf/precision") <= 0) {
        return fail(
            error,
            "with a timing precision of 0 the simulated clock never moves on; set one above zero");
    }
    g_autofree char *model = query_text("network/model");
    return !g_str_equal(model, "Constant") ||
           fail_on_setting(plan, "network/model", model,
                           "is not supported, since this model has no links; remove the setting, "
                           "or choose CM02 for plain latencies",
                           error);
}

static bool check_model(const PlatformPlan *plan, const char *key, const char *refused,
                        GError **error)
{
    g_autofree char *model = query_text(key);
    g_autofree char *complaint = g_strdup_printf(
        "cannot be reproduced by --network %s; remove the setting, or use --network simgrid",
        network_name(plan->network));
    return !g_str_equal(model, refused) || fail_on_setting(plan, key, model, complaint, error);
}

static bool check_for_delays(const PlatformPlan *plan, GError **error)
{
    if (plan->notes->wifi_line != 0) {
        return fail_at(error, plan->notes->path, plan->notes->wifi_line, WIFI_REFUSAL);
    }
    g_autofree char *plugin = query_text("plugin");
    if (*plugin != '\0' || sg_cfg_get_boolean("tracing")) {
        return fail(error,
                    "SimGrid's traces and plugins would see no message under --network "
                    "%s; use --network simgrid, or --trace for ringtree's own trace",
                    network_name(plan->network));
    }
    return check_model(plan, "network/model", "ns-3", error) &&
           check_model(plan, "host/model", "ptask_L07", error) &&
           (plan->request_flops == 0 || check_model(plan, "cpu/optim", "TI", error));
}

static bool read_factor(const PlatformPlan *plan, const char *kind, Factor *factor, GError **error)
{
    g_autofree char *key = query_factor_key(kind);
    g_autofree char *text = query_factor_text(key);
    const bool may_be_zero = g_str_equal(kind, "latency");
    return (factor_parse(text, factor) && (may_be_zero || !factor_has_zero(factor))) ||
           fail_on_setting(plan, key, text,
                           "is no factor; write a number above zero, or SIZE:FACTOR;SIZE:FACTOR",
                           error);
}

static bool place_nodes(LoadedPlatform *platform, const Scenario *scenario, GError **error)
{
    platform->machine_numbers = g_new(uint32_t, scenario->nodes->len);
    platform->machines = g_ptr_array_new();
    /* By the address of a name, which nodes share: SimGrid's own search is slow. */
    g_autoptr(GHashTable) hosts = g_hash_table_new(NULL, NULL);
    for (uint32_t i = 0; i < scenario->nodes->len; i++) {
        const char *name = g_array_index(scenario->nodes, NodeSpec, i).host;
        sg_host_t host = g_hash_table_lookup(hosts, name);
        if (host == NULL) {
            host = sg_host_by_name(name);
            g_hash_table_insert(hosts, (void *)name, host);
        }
        if (host == NULL) {
            return fail(error, "unknown host '%s'; name a host of the platform", name);
        }
        Machine *machine = sg_host_get_data(host);
        if (machine == NULL) {
            machine = g_new(Machine, 1);
            *machine = (Machine){host, g_array_new(FALSE, FALSE, sizeof(uint32_t)),
                                 platform->machines->len};
            sg_host_set_data(host, machine);
            g_ptr_array_add(platform->machines, machine);
        }
        g_array_append_val(machine->nodes, i);
        platform->machine_numbers[i] = machine->number;
    }
    return true;
}

static bool check_machines(const LoadedPlatform *platform, GError **error)
{
    const PlatformPlan *plan = platform->plan;
    g_autofree char *model = query_text("network/model");
    for (guint i = 0; i < platform->machines->len; i++) {
        const Machine *machine = platform->machines->pdata[i];
        const char *name = sg_host_get_name(machine->host);
        if (plan->request_flops > 0 && sg_host_get_speed(machine->host) <= 0) {
            return fail_at(error, plan->notes->path, 0,
                           "the host '%s' has no speed, so its nodes would never finish the work "
                           "of --flops; give it a speed above zero",
                           name);
        }
        if (machine->nodes->len > 1 && g_str_equal(model, "ns-3")) {
            g_autofree char *complaint =
                g_strdup_printf("carries no message within a host, and '%s' has %u nodes; give "
                                "each node a host of its own",
                                name, machine->nodes->len);
            return fail_on_setting(plan, "network/model", model, complaint, error);
        }
    }
    return true;
}

/* Between coordinates with no link, latency is all that a message takes: SimGrid would lose it. */
static bool check_distances(const LoadedPlatform *platform, const Scenario *scenario,
                            GError **error)
{
    const bool has_zero = factor_has_zero(&platform->latency_factor);
    uint32_t unlinked = 0;
    for (uint32_t i = 0; has_zero && unlinked < 2 && i < scenario->nodes->len; i++) {
        const char *zone = scenario->sites->pdata[g_array_index(scenario->nodes, NodeSpec, i).site];
        const_sg_host_t host = platform_host_of(platform, i);
        unlinked += g_hash_table_contains(platform->plan->notes->vivaldi_zones, zone) &&
                    isinf(query_route(host, host).bytes_per_second);
    }
    g_autofree char *key = query_factor_key("latency");
    g_autofree char *text = query_factor_text(key);
    return unlinked < 2 ||
           fail_on_setting(platform->plan, key, text,
                           "leaves nothing between hosts that have coordinates and no link; write "
                           "a factor above zero, or make each <host> a <peer>",
                           error);
}

bool loaded_platform_open(LoadedPlatform *platform, const PlatformPlan *plan,
                          const Scenario *scenario, GError **error)
{
    *platform = (LoadedPlatform){.plan = plan};
    if (plan->notes->deep_gateway_line != 0 && !query_follows_deep_gateways()) {
        return fail_at(error, plan->notes->path, plan->notes->deep_gateway_line,
                       "this version of SimGrid cannot route through a gateway that lies in a zone "
                       "within the zone that it serves; put the inner zones side by side in one "
                       "zone, or use SimGrid 3.32 to 4.0");
    }
    boot_simgrid(plan->arguments);
    /* SimGrid's reader would do the same in the same order, but not say which one it refuses. */
    g_tree_foreach(plan->notes->settings, apply_setting, (void *)plan);
    if (plan->notes->has_implicit_routes) {
        query_configure("tracing/platform/topology", "no");
    }
    if (!check_settings(plan, error) ||
        (plan->network != NETWORK_SIMGRID && !check_for_delays(plan, error))) {
        return false;
    }
    query_load_platform(plan->path, plan->notes->held);
    platform->window_bytes = sg_cfg_get_double("network/TCP-gamma");
    return read_factor(plan, "latency", &platform->latency_factor, error) &&
           read_factor(plan, "bandwidth", &platform->bandwidth_factor, error) &&
           place_nodes(platform, scenario, error) && check_machines(platform, error) &&
           check_distances(platform, scenario, error);
}

const Machine *platform_machine_of(const_sg_host_t host)
{
    return sg_host_get_data(host);
}

sg_host_t platform_host_of(const LoadedPlatform *platform, uint32_t node)
{
    return ((const Machine *)platform->machines->pdata[platform->machine_numbers[node]])->host;
}

uint64_t platform_least_bytes(const LoadedPlatform *platform)
{
    return platform->plan->message_bytes != 0 ? platform->plan->message_bytes
                                              : MESSAGE_HEADER_BYTES;
}

double platform_transfer_seconds(const LoadedPlatform *platform, RouteFigures route, uint64_t bytes)
{
    double rate = route.bytes_per_second;
    if (platform->window_bytes > 0 && route.latency_seconds > 0) {
        rate = MIN(rate, platform->window_bytes / (2 * route.latency_seconds));
    }
    return route.latency_seconds * factor_at(&platform->latency_factor, bytes) +
           (double)bytes / (rate * factor_at(&platform->bandwidth_factor, bytes));
}
