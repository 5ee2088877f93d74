#include "engine/kernel.h"

#include <simgrid/kernel/Timer.hpp>
#include <simgrid/s4u.hpp>

namespace s4u = simgrid::s4u;
using simgrid::kernel::timer::Timer;

namespace
{
KernelHooks hooks;
Timer *pending_alarm = nullptr;

struct NothingLeft {
};
} // namespace

void kernel_hook(const KernelHooks *given)
{
    hooks = *given;
    s4u::Engine::get_instance()->set_default_comm_data_copy_callback(
        [](simgrid::kernel::activity::CommImpl *comm, void *payload, size_t size) {
            s4u::Comm::copy_pointer_callback(comm, payload, size);
            hooks.arrival(hooks.context, payload);
        });
    s4u::Host::on_state_change_cb([](const s4u::Host &host) {
        if (!host.is_on()) {
            hooks.power_off(hooks.context, host.get_cname());
        }
    });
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

void kernel_load_platform(const char *path)
{
    s4u::Engine::get_instance()->load_platform(path);
    s4u::Engine::get_instance()->seal_platform();
}

void kernel_run(void)
{
    // To SimGrid, idle nodes are a deadlock: it would list them, then kill each in quadratic time.
    xbt_log_control_set(
        "ker_engine.thres:critical ker_engine.app:file:/dev/null ker_engine.add:no");
    s4u::Engine::on_deadlock_cb([] { throw NothingLeft(); });
    try {
        s4u::Engine::get_instance()->run();
    } catch (const NothingLeft &) {
        return;
    }
}

char *kernel_guard(void (*body)(void *context), void *context)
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

bool kernel_is_over(sg_comm_t comm)
{
    return comm->get_remaining() <= 0;
}
