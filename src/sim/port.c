/* What a node asks of the engine and reports to it. Sends are in post.c, timers in timer.c. */
#include "base/output.h"
#include "base/random.h"
#include "sim/activity.h"
#include "sim/membership.h"

NodeId port_self(const Port *port)
{
    return port->incarnation->peer->id;
}

uint32_t port_incarnation(const Port *port)
{
    return port->incarnation->number;
}

double port_now(const Port *port)
{
    return world_now(port->world);
}

GRand *port_random(const Port *port)
{
    return port->world->node_random;
}

uint64_t port_random_bits(const Port *port)
{
    return random_bits(port_random(port));
}

uint32_t port_random_below(const Port *port, uint32_t bound)
{
    return random_below(port_random(port), bound);
}

static double latency(const World *world, const Peer *from, const Peer *to)
{
    return world->network.latency(world->network.context, from->host, to->host);
}

double port_latency(const Port *port, NodeId from, NodeId to)
{
    return latency(port->world, world_peer(port->world, from), world_peer(port->world, to));
}

static double round_trip(const World *world, const Peer *from, const Peer *to)
{
    return from == to ? 0 : world->network.round_trip(world->network.context, from->host, to->host);
}

double port_round_trip(const Port *port, NodeId node)
{
    return round_trip(port->world, port->incarnation->peer, world_peer(port->world, node));
}

uint32_t port_site(const Port *port, NodeId node)
{
    const Network *network = &port->world->network;
    const Peer *peer = world_peer(port->world, node);
    return network->site != NULL ? network->site(network->context, peer->index) : peer->spec->site;
}

OperationId port_operation(const Port *port)
{
    return port->operation;
}

void port_charge(Port *port, OperationId operation)
{
    port->operation = operation;
}

void port_charge_repair(Port *port, NodeId suspect)
{
    port->operation = world_peer(port->world, suspect)->crash;
}

bool port_find_contact(Port *port, bool another, NodeId *contact)
{
    return membership_find_contact(port->incarnation->peer, another, contact);
}

void port_take_effect(Port *port)
{
    if (!is_background(port->operation)) {
        membership_take_effect(port->world, port->operation);
    }
}

void port_finish(Port *port, Outcome outcome, const char *result)
{
    if (!is_background(port->operation)) {
        membership_finish(port->incarnation->peer, port->operation, outcome, result);
    }
}

void port_finish_with_node(Port *port, NodeId result)
{
    char text[MOST_DIGITS + 1] = "";
    port_finish(port, OUTCOME_OK, output_spell(text + MOST_DIGITS, result));
}

/* Maintenance and repair have no record. */
static Operation *current_record(const Port *port)
{
    return is_background(port->operation) ? NULL
                                          : operations_at(port->world->operations, port->operation);
}

/* Within a host, a stretch would be a ratio to next to nothing. */
static double direct_seconds(const Port *port, NodeId asker, NodeId owner)
{
    const World *world = port->world;
    const Peer *from = world_peer(world, asker);
    const Peer *to = world_peer(world, owner);
    return latency(world, from, to) > 0 ? round_trip(world, from, to) : 0;
}

void port_report_owner(Port *port, uint64_t key, NodeId owner)
{
    Operation *operation = current_record(port);
    if (operation != NULL) {
        world_note_answer(port->world, port->operation, key, owner);
        if (operation->kind == KIND_LOOKUP) {
            operation->direct_seconds = direct_seconds(port, operation->node, owner);
        }
    }
}

void port_report_hops(Port *port, uint64_t hops)
{
    Operation *operation = current_record(port);
    if (operation != NULL) {
        operation->has_hops = true;
        operation->hops = MAX(operation->hops, hops);
    }
}

void port_report_timeout(Port *port)
{
    Operation *operation = current_record(port);
    if (operation != NULL) {
        operation->timeouts++;
    }
}

void port_count(Port *port, uint32_t counter, uint32_t amount)
{
    assert(counter < port->world->own_counter_count);
    port->world->own_counts[counter] += amount;
    Operation *operation = current_record(port);
    if (operation != NULL && counter < MOST_TALLIES) {
        operation->tallies[counter] += amount;
    }
}

void port_report_delivery(Port *port, uint64_t hops)
{
    assert(!is_background(port->operation) && "a delivery must be charged to its broadcast");
    activity_deliver(port->world, port->operation, port->incarnation, hops);
    port_report_hops(port, hops);
}

void *port_note(Port *port, size_t size)
{
    return activity_note(port->world, port->operation, port->incarnation, size);
}

void port_fall_silent(Port *port)
{
    port->incarnation->is_silent = true;
}

void port_vanish_if_out(Port *port)
{
    if (port->incarnation->peer->phase == PEER_OUT && !port->incarnation->is_silent) {
        port_fall_silent(port);
        activities_abandon(port->world, port->incarnation->peer);
    }
}

bool port_is_settled(const Port *port)
{
    return port->incarnation->peer->phase == PEER_JOINED;
}

NodeRuntime *port_runtime(const Port *port)
{
    return port->incarnation->runtime;
}
