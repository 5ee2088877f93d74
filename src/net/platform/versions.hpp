/* Everything that differs between the supported versions of SimGrid. No other file tests one. */
#pragma once

#include <simgrid/kernel/routing/NetPoint.hpp>
#include <simgrid/s4u.hpp>
#include <simgrid/version.h>
#include <unordered_set>
#include <xbt/config.hpp>
#if __has_include(<simgrid/simcall.hpp>)
#include <simgrid/simcall.hpp>
#else
#include <simgrid/simix.hpp>
#endif

namespace s4u = simgrid::s4u;

namespace versions
{
// There was no 3.33.
#if SIMGRID_VERSION < 33400

// Each arrival scans the kernel's one list of detached sends, which makes a wave quadratic.
constexpr uint32_t MOST_DETACHED_SENDS = 64;

inline void on_power_change(const std::function<void(const s4u::Host &)> &callback)
{
    s4u::Host::on_state_change_cb(callback);
}

inline void on_link_change(const std::function<void(const s4u::Link &)> &callback)
{
    s4u::Link::on_state_change_cb(callback);
}

// Only a wait takes a transfer off its actor's list. The trace ends one state for each wait.
inline void forget_arrived(s4u::Comm &send, s4u::Comm &receive, bool is_watched)
{
    send.wait();
    if (is_watched) {
        receive.wait();
    }
}

// `kind` is "latency" or "bandwidth".
inline std::string factor_key(const std::string &kind)
{
    const auto &model = simgrid::config::get_value<std::string>("network/model");
    if (model == "SMPI" || model == "IB") {
        return kind == "latency" ? "smpi/lat-factor" : "smpi/bw-factor";
    }
    return "network/" + kind + "-factor";
}

inline std::string factor_text(const std::string &key)
{
    return key.rfind("smpi/", 0) == 0
               ? simgrid::config::get_value<std::string>(key)
               : simgrid::xbt::string_printf("%.17g", simgrid::config::get_value<double>(key));
}

// Later versions have one factor under two names. This one has a factor for each kind of model.
inline void unify_factor(const std::string &kind)
{
    const std::string plain = "network/" + kind + "-factor";
    const std::string smpi = kind == "latency" ? "smpi/lat-factor" : "smpi/bw-factor";
    const bool has_plain = !simgrid::config::is_default(plain.c_str());
    const bool has_smpi = !simgrid::config::is_default(smpi.c_str());
    const std::string text = factor_text(has_smpi ? smpi : plain);
    const bool is_number = text.find_first_of(":;") == std::string::npos;
    if (factor_key(kind) == smpi && (has_plain || has_smpi) && is_number) {
        simgrid::config::set_parse(smpi + ":0:" + text);
    } else if (factor_key(kind) == plain && has_smpi && is_number) {
        simgrid::config::set_parse(plain + ":" + text);
    }
}

#else

constexpr uint32_t MOST_DETACHED_SENDS = UINT32_MAX;

inline void unify_factor(const std::string & /*kind*/)
{
}

inline void on_power_change(const std::function<void(const s4u::Host &)> &callback)
{
    s4u::Host::on_onoff_cb(callback);
}

inline void on_link_change(const std::function<void(const s4u::Link &)> &callback)
{
    s4u::Link::on_onoff_cb(callback);
}

// A wait would judge the transfer again, and abort if a host has gone off since it arrived.
inline void forget_arrived(s4u::Comm & /*send*/, s4u::Comm &receive, bool /*is_watched*/)
{
    receive.cancel();
}

inline std::string factor_key(const std::string &kind)
{
    return "network/" + kind + "-factor";
}

inline std::string factor_text(const std::string &key)
{
    return simgrid::config::get_value<std::string>(key);
}

#endif

// Both ways. A Full zone takes one even after it is sealed.
inline void add_route(const s4u::Host *from, const s4u::Host *to, const s4u::Link *link)
{
    const std::vector<s4u::LinkInRoute> links{s4u::LinkInRoute(link)};
#if SIMGRID_VERSION < 33500
    from->get_englobing_zone()->add_route(from->get_netpoint(), to->get_netpoint(), nullptr,
                                          nullptr, links, true);
#else
    from->get_englobing_zone()->add_route(from, to, links, true);
#endif
}

// The versions between these crash as they describe an actor that waits on a semaphore.
constexpr bool CAN_LOG_WAITING_ACTORS = SIMGRID_VERSION < 33400 || SIMGRID_VERSION >= 40000;

// 4.1 looks for the way to such a gateway in the wrong zone: it crashes, or takes a wrong route.
constexpr bool FOLLOWS_DEEP_GATEWAYS = SIMGRID_VERSION < 40100;

#if SIMGRID_VERSION < 40100
#if SIMGRID_VERSION < 33400
using FaultySignal = simgrid::xbt::signal<void(const s4u::NetZone &)>;
#define FAULTY_SIGNAL s4u::NetZone::on_seal
#else
using FaultySignal = simgrid::xbt::signal<void(s4u::Link &)>;
#define FAULTY_SIGNAL s4u::Link::on_creation
#endif
// No public call disconnects a signal. An explicit instantiation may name a private member.
inline FaultySignal &faulty_signal();
template <FaultySignal *signal> struct SignalAccess {
    friend FaultySignal &faulty_signal()
    {
        return *signal;
    }
};
template struct SignalAccess<&FAULTY_SIGNAL>;
#endif

// Before a platform is loaded with tracing on, to avoid what would crash SimGrid.
inline void prepare_tracing()
{
#if SIMGRID_VERSION < 40100
    static std::unordered_set<const s4u::Link *> announced;
#endif
#if SIMGRID_VERSION < 33400
    s4u::Link::on_creation_cb([](const s4u::Link &link) { announced.insert(&link); });
    // For each zone that is sealed, tracing pops a stack that it has already emptied.
    s4u::Engine::on_platform_created_cb([] { faulty_signal().disconnect_slots(); });
#elif SIMGRID_VERSION < 40100
    // A link that is sealed before its zone, as a backbone is, would be announced twice.
    s4u::Engine::on_platform_creation_cb([] {
        static const FaultySignal listeners = faulty_signal();
        faulty_signal().disconnect_slots();
        s4u::Link::on_creation_cb([](s4u::Link &link) {
            if (announced.insert(&link).second) {
                listeners(link);
            }
        });
    });
#endif
#if SIMGRID_VERSION < 40000
    // The two halves of a split-duplex link are announced too late for their load to be traced.
    s4u::Engine::on_platform_created_cb([] {
        for (s4u::Link *link : s4u::Engine::get_instance()->get_all_links()) {
            if (announced.count(link) == 0 && link->get_name() != "__loopback__") {
                link->seal();
            }
        }
    });
#elif SIMGRID_VERSION >= 40100
    // Tracing asks a new router for its zone before it has one. Its traces go without routers.
    using simgrid::kernel::routing::NetPoint;
    const unsigned before = NetPoint::on_creation.connect([](NetPoint &) {});
    s4u::Engine::on_platform_creation_cb([before] {
        const unsigned after = NetPoint::on_creation.connect([](NetPoint &) {});
        if (after > before + 1) {
            NetPoint::on_creation.disconnect(after - 1);
        }
    });
#endif
}
} // namespace versions
