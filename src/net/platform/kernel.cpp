#include "net/platform/kernel.h"

#include "net/platform/versions.hpp"

#include <simgrid/kernel/Timer.hpp>

using simgrid::kernel::timer::Timer;

namespace
{
KernelHooks hooks;
Timer *pending_alarm = nullptr;

struct NothingLeft {
};
struct Stopped {
};
} // namespace

void kernel_hook(const KernelHooks *given)
{
    hooks = *given;
    versions::on_power_change(
        [](const s4u::Host &host) { hooks.power_change(hooks.context, &host); });
    s4u::Host::on_speed_change_cb(
        [](const s4u::Host &host) { hooks.speed_change(hooks.context, &host); });
    if (hooks.link_change == nullptr) {
        return;
    }
    for (const s4u::Link *link : s4u::Engine::get_instance()->get_all_links()) {
        if (!link->is_on()) {
            hooks.link_change(hooks.context, link, false);
        }
    }
    versions::on_link_change(
        [](const s4u::Link &link) { hooks.link_change(hooks.context, &link, link.is_on()); });
}

void kernel_set_alarm(double time)
{
    if (pending_alarm != nullptr) {
        if (pending_alarm->get_date() <= time) {
            return;
        }
        pending_alarm->remove();
    }
    pending_alarm = Timer::set(time, [] {
        pending_alarm = nullptr;
        hooks.alarm(hooks.context);
    });
}

void kernel_call_at(double time, KernelCall call, void *context)
{
    Timer::set(time, [call, context] { call(context); });
}

void kernel_run(void)
{
    const s4u::Engine *engine = s4u::Engine::get_instance();
    // To SimGrid, idle nodes are a deadlock, after which it would kill each in quadratic time.
    s4u::Engine::on_deadlock_cb([] { throw NothingLeft(); });
    try {
        engine->run();
    } catch (const NothingLeft &) {
        // A run of no length ends in the usual way, which is what plugins wait for.
        engine->run_until(s4u::Engine::get_clock());
    } catch (const Stopped &) {
        return;
    }
}

void kernel_stop(void)
{
    if (s4u::Actor::is_maestro()) {
        throw Stopped();
    }
    Timer::set(s4u::Engine::get_clock(), [] { throw Stopped(); });
}

char *kernel_guard(KernelCall body, void *context)
{
    try {
        body(context);
    } catch (const std::exception &error) {
        return g_strdup(error.what());
    }
    return nullptr;
}

void kernel_set_receiver(sg_mailbox_t mailbox, sg_actor_t actor)
{
    mailbox->set_receiver(actor);
}

void kernel_atomically(KernelCall body, void *context)
{
    simgrid::kernel::actor::simcall_answered([body, context] { body(context); });
}
