#include "net/simgrid/transfer.h"

#include "net/platform/versions.hpp"

#include <simgrid/kernel/resource/Action.hpp>
#include <simgrid/kernel/resource/Model.hpp>
#include <unordered_set>
#include <vector>

using simgrid::kernel::resource::Action;
using simgrid::kernel::resource::ActionHeap;
using simgrid::kernel::resource::Model;

namespace
{
TransferPlan plan;
uint32_t detached_count = 0;

struct Records {
    std::unordered_set<const void *> failed_activities;
    // The kernel still points to a lost transfer until it has handled the end of the next step.
    std::vector<Transfer *> just_buried;
    std::vector<Transfer *> long_buried;
    Model *shielded_model = nullptr;
} *records = nullptr;

void free_transfer(Transfer *transfer)
{
    if (transfer->send != nullptr) {
        transfer->send->unref();
    }
    transfer->receive->unref();
    delete transfer;
}

void forget_failure(const Transfer *transfer)
{
    if (!records->failed_activities.empty()) {
        records->failed_activities.erase(transfer->receive->get_impl());
    }
}

void free_buried(double /*elapsed*/)
{
    for (Transfer *transfer : records->long_buried) {
        forget_failure(transfer);
        free_transfer(transfer);
    }
    records->long_buried.clear();
    records->long_buried.swap(records->just_buried);
}

void note_failure(simgrid::kernel::resource::NetworkAction &flow, Action::State /*previous*/)
{
    // The public headers do not say that Action is its one base.
    const auto &action = reinterpret_cast<const Action &>(flow);
    if (action.get_state() == Action::State::FAILED) {
        records->failed_activities.insert(action.get_activity());
    }
}

// A link's change of latency or bandwidth starts the flows that are still waiting out their
// latency, and the lazy solver then forgets them. It spares those that are marked as suspended.
void shield_newest_flow()
{
    for (Model *model : s4u::Engine::get_instance()->get_all_models()) {
        Action::StateSet *flows = model->get_started_action_set();
        if (!flows->empty() && flows->back().get_type() == ActionHeap::Type::latency) {
            flows->back().set_suspend_state(Action::SuspendStates::SUSPENDED);
            records->shielded_model = model;
        }
    }
}

void unshield_flows(double /*elapsed*/)
{
    if (records->shielded_model == nullptr) {
        return;
    }
    for (Action &flow : *records->shielded_model->get_started_action_set()) {
        if (flow.get_type() != ActionHeap::Type::latency) {
            flow.set_suspend_state(Action::SuspendStates::RUNNING);
        }
    }
}

void announce_arrival(simgrid::kernel::activity::CommImpl * /*comm*/, void *payload,
                      size_t /*size*/)
{
    auto *transfer = static_cast<Transfer *>(payload);
    if (!transfer->is_lost) {
        plan.arrival(transfer);
    }
}
} // namespace

void transfers_begin(const TransferPlan *given)
{
    plan = *given;
    records = new Records();
    // The kernel's own actor has no reference, so the first receive to drop one would free it.
    intrusive_ptr_add_ref(s4u::Actor::self());
    s4u::Link::on_communication_state_change_cb(note_failure);
    s4u::Engine::on_time_advance_cb(free_buried);
    if (plan.has_varying_links) {
        s4u::Engine::on_time_advance_cb(unshield_flows);
    }
}

bool transfers_can_detach(uint32_t count)
{
    return !plan.is_watched && uint64_t{detached_count} + count <= versions::MOST_DETACHED_SENDS;
}

Transfer *transfer_send(sg_mailbox_t mailbox, void *cargo, uint64_t bytes, bool is_detached)
{
    auto *transfer = new Transfer{{}, cargo, is_detached, false, nullptr, nullptr, nullptr};
    transfer->link.data = transfer;
    s4u::CommPtr send = mailbox->put_init(transfer, bytes);
    if (is_detached) {
        detached_count++;
        send->detach();
    } else {
        send->start();
        transfer->send = send.detach();
    }
    if (plan.has_varying_links) {
        shield_newest_flow();
    }
    return transfer;
}

bool transfer_receive(Transfer *transfer, sg_mailbox_t mailbox)
{
    transfer->receive = mailbox->get_init().detach();
    transfer->receive->set_dst_data(&transfer->buffer, sizeof(void *));
    transfer->receive->set_copy_data_callback(announce_arrival);
    transfer->receive->start();
    forget_failure(transfer); // That of an earlier activity at the same address.
    return transfer->receive->get_remaining() > 0;
}

bool transfer_has_failed(const Transfer *transfer)
{
    return records->failed_activities.count(transfer->receive->get_impl()) > 0;
}

void transfer_settle(Transfer *transfer)
{
    if (transfer->is_detached) {
        detached_count--;
        // The test takes one that has already failed off the kernel's list.
        if (transfer->is_lost && !transfer->receive->test()) {
            transfer->receive->cancel();
        }
    } else if (transfer->is_lost) {
        transfer->receive->cancel();
        transfer->send->cancel();
    } else {
        versions::forget_arrived(*transfer->send, *transfer->receive, plan.is_watched);
    }
    if (transfer->is_lost) {
        transfer_bury(transfer);
    } else {
        free_transfer(transfer);
    }
}

void transfer_bury(Transfer *transfer)
{
    transfer->is_lost = true;
    records->just_buried.push_back(transfer);
}
