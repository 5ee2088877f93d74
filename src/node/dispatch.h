/* Leads each command, message and timer of a node to the overlay's handler, or to the simulator's.
 */
#pragma once

#include "node/runtime.h"

/* What the scenario asks of a node. */
typedef struct {
    OperationKind kind;
    bool has_contact; /* A join without a contact founds a new overlay. */
    NodeId contact;
    const IdList *founders; /* Of the bootstrap, sorted. */
    const char *argument;   /* These two outlive the run. */
    const char *value;
} Command;

/* Of a runtime with the node that may follow it; and of their part that most messages touch. */
size_t runtime_size(const ProtocolSettings *settings);
size_t runtime_busy_size(const ProtocolSettings *settings);
/* In so many zeroed bytes. */
NodeRuntime *runtime_init(void *storage, NodeId id, const ProtocolSettings *settings);
void runtime_clear(NodeRuntime *runtime);

void dispatch_command(Port *port, const Command *command);
void dispatch_message(Port *port, const Message *message);
void dispatch_timer(Port *port, uint32_t kind, uint64_t token);
