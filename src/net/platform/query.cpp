#include "net/platform/query.h"

#include "net/platform/versions.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <vector>

namespace
{
struct Held {
    const HeldRoutes *routes;
    std::unordered_map<const s4u::Host *, uint32_t> host_numbers;
    std::vector<s4u::Link *> links;
    std::vector<bool> is_handed_over; // By the route's place in the table.
} *held = nullptr;

void take_held(const HeldRoutes *routes)
{
    const uint32_t count = routes->hosts->len;
    held = new Held{routes,
                    {},
                    std::vector<s4u::Link *>(routes->links->len),
                    std::vector<bool>(size_t{count} * count)};
    for (uint32_t i = 0; i < count; i++) {
        held->host_numbers[s4u::Host::by_name(static_cast<char *>(routes->hosts->pdata[i]))] = i;
    }
}

const HeldRoute *find_held(const_sg_host_t from, const_sg_host_t to)
{
    if (held == nullptr) {
        return nullptr;
    }
    const auto source = held->host_numbers.find(from);
    const auto target = held->host_numbers.find(to);
    const HeldRoute *route =
        source != held->host_numbers.end() && target != held->host_numbers.end()
            ? held_route(held->routes, source->second, target->second)
            : nullptr;
    return route != nullptr && route->line != 0 ? route : nullptr;
}

s4u::Link *link_of(const HeldRoute &route)
{
    s4u::Link *&link = held->links[route.link];
    if (link == nullptr) {
        link = s4u::Link::by_name(static_cast<char *>(held->routes->links->pdata[route.link]));
    }
    return link;
}

// As Host::route_to. SimGrid need not know of a route that is only asked about.
void find_route(const_sg_host_t from, const_sg_host_t to, std::vector<s4u::Link *> &links,
                double *latency_seconds)
{
    const HeldRoute *route = find_held(from, to);
    if (route == nullptr || held->routes->has_bypasses) {
        query_prepare_route(from, to);
        from->route_to(to, links, latency_seconds);
        return;
    }
    links.push_back(link_of(*route));
    if (latency_seconds != nullptr) {
        *latency_seconds += links.back()->get_latency();
    }
}
} // namespace

void query_prepare_route(const_sg_host_t from, const_sg_host_t to)
{
    const HeldRoute *route = find_held(from, to);
    if (route == nullptr) {
        return;
    }
    const auto place = static_cast<size_t>(route - held->routes->routes);
    if (!held->is_handed_over[place]) {
        held->is_handed_over[place] = true;
        versions::add_route(from, to, link_of(*route));
    }
}

bool query_is_default(const char *key)
{
    return simgrid::config::is_default(key);
}

void query_configure(const char *key, const char *value)
{
    if (query_is_default(key)) {
        simgrid::config::set_parse(std::string(key) + ":" + value);
    }
}

void query_load_platform(const char *path, const HeldRoutes *held_routes)
{
    if (simgrid::config::get_value<bool>("tracing")) {
        versions::prepare_tracing();
    }
    versions::unify_factor("latency");
    versions::unify_factor("bandwidth");
    s4u::Engine::get_instance()->load_platform(path);
    s4u::Engine::get_instance()->seal_platform();
    if (held_routes != nullptr) {
        take_held(held_routes);
    }
}

bool query_can_log_waiting_actors(void)
{
    return versions::CAN_LOG_WAITING_ACTORS;
}

bool query_follows_deep_gateways(void)
{
    return versions::FOLLOWS_DEEP_GATEWAYS;
}

char *query_text(const char *key)
{
    return g_strdup(simgrid::config::get_value<std::string>(key).c_str());
}

char *query_factor_key(const char *kind)
{
    return g_strdup(versions::factor_key(kind).c_str());
}

char *query_factor_text(const char *key)
{
    return g_strdup(versions::factor_text(key).c_str());
}

RouteFigures query_route(const_sg_host_t from, const_sg_host_t to)
{
    std::vector<s4u::Link *> links;
    RouteFigures figures{0, INFINITY, INFINITY};
    find_route(from, to, links, &figures.latency_seconds);
    for (const s4u::Link *link : links) {
        figures.bytes_per_second = std::min(figures.bytes_per_second, link->get_bandwidth());
    }
    figures.uplink_bytes_per_second = links.empty() ? INFINITY : links[0]->get_bandwidth();
    return figures;
}

namespace
{
// TCP's acknowledgements take this share of a flow's rate on the way back.
constexpr double RETURN_WEIGHT = 0.05;

struct Flow {
    std::vector<s4u::Link *> links; // The way there, then the way back.
    size_t outward_count = 0;
    double latency_seconds = 0;
};

Flow trace_flow(const_sg_host_t from, const_sg_host_t to)
{
    static const bool has_cross_traffic = simgrid::config::get_value<bool>("network/crosstraffic");
    Flow flow;
    find_route(from, to, flow.links, &flow.latency_seconds);
    flow.outward_count = flow.links.size();
    if (has_cross_traffic && flow.outward_count > 0) {
        std::vector<s4u::Link *> back;
        find_route(to, from, back, nullptr);
        flow.links.insert(flow.links.end(), back.begin(), back.end());
    }
    return flow;
}

double weight_on(const Flow &flow, const s4u::Link *link)
{
    const bool is_shared = link->get_sharing_policy() != s4u::Link::SharingPolicy::FATPIPE;
    double total = 0;
    for (size_t i = 0; i < flow.links.size(); i++) {
        if (flow.links[i] == link) {
            const double weight = i < flow.outward_count ? 1 : RETURN_WEIGHT;
            total = is_shared ? total + weight : std::max(total, weight);
        }
    }
    return total;
}
} // namespace

RouteFigures query_lone_flow(const_sg_host_t from, const_sg_host_t to)
{
    const Flow flow = trace_flow(from, to);
    RouteFigures figures{flow.latency_seconds, INFINITY, INFINITY};
    if (!flow.links.empty()) {
        figures.uplink_bytes_per_second =
            flow.links[0]->get_bandwidth() / weight_on(flow, flow.links[0]);
    }
    for (const s4u::Link *link : flow.links) {
        figures.bytes_per_second =
            std::min(figures.bytes_per_second, link->get_bandwidth() / weight_on(flow, link));
    }
    return figures;
}

GPtrArray *query_flow_links(const_sg_host_t from, const_sg_host_t to)
{
    GPtrArray *links = g_ptr_array_new();
    for (s4u::Link *link : trace_flow(from, to).links) {
        g_ptr_array_add(links, link);
    }
    return links;
}
