#include "engine/kernel.h"

#include <simgrid/kernel/Timer.hpp>
#include <simgrid/s4u.hpp>
#include <simgrid/simix.hpp>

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
    // The kernel's own actor has no reference, so the first receive to drop one would free it.
    intrusive_ptr_add_ref(s4u::Actor::self());
    s4u::Engine::get_instance()->set_default_comm_data_copy_callback(
        [](simgrid::kernel::activity::CommImpl *, void *payload, size_t) {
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

void kernel_atomically(void (*body)(void *context), void *context)
{
    simgrid::kernel::actor::simcall_answered([body, context] { body(context); });
}

// SimGrid lists a transfer under whoever created its two ends, until that actor waits for it. It
// needs no wait only if it is detached and the kernel created the receive.
struct Transfer {
    s4u::CommPtr send;
    s4u::CommPtr receive;
    void *destination;
    bool is_detached;
};

Transfer *transfer_new(sg_mailbox_t mailbox, void *payload, uint64_t bytes, bool is_detached)
{
    return new Transfer{mailbox->put_init(payload, bytes),
                        is_detached ? nullptr : mailbox->get_init(), nullptr, is_detached};
}

void transfer_start(Transfer *transfer)
{
    if (transfer->is_detached) {
        transfer->receive = transfer->send->get_mailbox()->get_init();
        transfer->send->detach();
        transfer->send = nullptr;
    } else {
        transfer->send->start();
    }
    transfer->receive->set_dst_data(&transfer->destination, sizeof(void *))->start();
}

bool transfer_has_failed(Transfer *transfer)
{
    // This also takes it off the kernel's list.
    return transfer->receive->test();
}

bool transfer_is_detached(const Transfer *transfer)
{
    return transfer->is_detached;
}

void transfer_free(Transfer *transfer)
{
    delete transfer;
}

void transfer_settle(Transfer *transfer)
{
    transfer->send->wait();
    delete transfer;
}
