#include "node/dispatch.h"

#include "node/request.h"
#include "node/traversal.h"

size_t runtime_size(const ProtocolSettings *settings)
{
    const Protocol *protocol = settings->protocol;
    const size_t node_bytes = protocol->init != NULL ? protocol->node_size(settings->own) : 0;
    return sizeof(NodeRuntime) +
           (node_bytes + sizeof(uint64_t) - 1) / sizeof(uint64_t) * sizeof(uint64_t);
}

size_t runtime_busy_size(const ProtocolSettings *settings)
{
    const size_t busy_bytes = settings->protocol->busy_bytes;
    return MIN(runtime_size(settings),
               busy_bytes > 0 ? sizeof(NodeRuntime) + busy_bytes : SIZE_MAX);
}

NodeRuntime *runtime_init(void *storage, NodeId id, const ProtocolSettings *settings)
{
    NodeRuntime *runtime = storage;
    runtime->settings = settings;
    if (settings->protocol->init != NULL) {
        runtime->node = runtime + 1;
        settings->protocol->init(runtime->node, id, settings->own);
    } else {
        runtime->node = settings->protocol->create(id, settings->own);
    }
    return runtime;
}

void runtime_clear(NodeRuntime *runtime)
{
    runtime->settings->protocol->destroy(runtime->node);
    requests_clear(runtime);
    store_clear(&runtime->store);
    g_clear_pointer(&runtime->offers, g_hash_table_unref);
}

void port_set_maintenance_timer(Port *port, double delay_seconds, uint32_t kind)
{
    const OperationId interrupted = port_operation(port);
    port_charge(port, MAINTENANCE);
    port_set_timer(port, delay_seconds, kind, 0);
    port_charge(port, interrupted);
}

/* The periods vary, so that nodes which started together drift apart. */
static void schedule_maintenance(const NodeRuntime *runtime, Port *port)
{
    const double period = settings_period(runtime->settings);
    if (period > 0 && runtime->settings->protocol->maintain != NULL) {
        port_set_maintenance_timer(port, period * random_between(port_random(port), 0.5, 1.5),
                                   MAINTENANCE_TIMER);
    }
}

static void enter(const NodeRuntime *runtime, Port *port, const Command *command)
{
    const Protocol *protocol = runtime->settings->protocol;
    const OperationId operation = port_operation(port);
    schedule_maintenance(runtime, port);
    if (command->has_contact) {
        protocol->join(runtime->node, port, command->contact);
    } else if (command->kind == KIND_BOOTSTRAP && protocol->bootstrap != NULL) {
        protocol->bootstrap(runtime->node, port);
    } else {
        NodeId self = port_self(port);
        protocol->found(runtime->node, port,
                        command->founders != NULL ? command->founders
                                                  : &(IdList){&self, .count = 1});
        port_charge(port, operation);
        port_finish(port, OUTCOME_OK, NULL);
    }
}

static void start_keyed(const NodeRuntime *runtime, Port *port, const Command *command)
{
    const Protocol *protocol = runtime->settings->protocol;
    const Key key = store_key(command->argument, settings_id_bits(runtime->settings));
    if (command->kind == KIND_LOOKUP) {
        protocol->lookup(runtime->node, port, key.id);
    } else if (command->kind == KIND_GET) {
        protocol->get(runtime->node, port, key);
    } else {
        protocol->put(runtime->node, port, key, command->kind == KIND_PUT ? command->value : NULL);
    }
}

static void end_handler(const NodeRuntime *runtime, Port *port)
{
    if (!runtime->settings->protocol->answers_after_leaving) {
        port_vanish_if_out(port);
    }
}

void dispatch_command(Port *port, const Command *command)
{
    const NodeRuntime *runtime = port_runtime(port);
    if (command->kind == KIND_BOOTSTRAP || command->kind == KIND_JOIN) {
        enter(runtime, port, command);
    } else if (command->kind == KIND_LEAVE) {
        assert(runtime->settings->protocol->leave != NULL);
        runtime->settings->protocol->leave(runtime->node, port);
    } else if (kind_is_keyed(command->kind)) {
        start_keyed(runtime, port, command);
    } else {
        traversal_start(port, command->kind, command->argument);
    }
    end_handler(runtime, port);
}

void dispatch_message(Port *port, const Message *message)
{
    const NodeRuntime *runtime = port_runtime(port);
    const Protocol *protocol = runtime->settings->protocol;
    const uint64_t subject =
        message->type == MESSAGE_GONE ? MESSAGE_BODY(message, Wrapper)->type : message->type;
    if (subject < FIRST_MESSAGE_TYPE) {
        traversal_receive(port, message);
        if (protocol->overhear != NULL && message->from != message->to) {
            protocol->overhear(runtime->node, port, message->from);
        }
    } else if (receipt_accept(port, message)) {
        protocol->receive(runtime->node, port, message);
    }
    end_handler(runtime, port);
}

void dispatch_timer(Port *port, uint32_t kind, uint64_t token)
{
    const NodeRuntime *runtime = port_runtime(port);
    const Protocol *protocol = runtime->settings->protocol;
    if (kind == MAINTENANCE_TIMER) {
        schedule_maintenance(runtime, port);
        if (port_is_settled(port)) {
            protocol->maintain(runtime->node, port);
        }
    } else if (kind == REQUEST_TIMER) {
        request_expire(port, token);
    } else if (kind == TRAVERSAL_TIMER) {
        traversal_expire(port);
    } else {
        assert(protocol->expire != NULL && "an overlay that sets a timer needs `expire`");
        protocol->expire(runtime->node, port, kind, token);
    }
    end_handler(runtime, port);
}
