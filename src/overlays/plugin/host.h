/*
 * What surrounds one node of a public Protocol: its requests, its store, its part in traversals
 * and its maintenance timer. The protocol sees none of their structures, so they are free to
 * change.
 */
#pragma once

#include "node/store.h"
#include "node/traversal.h"
#include "overlays/plugin/settings.h"

typedef struct {
    const PluginSettings *settings;
    void *node; /* The protocol's. */
    Requests requests;
    Store store;
    TraversalState traversals;
    MessageDraft enclosure;
    IdList *founders; /* Shared and counted, from `prepare` to the bootstrap. */
} NodeHost;

/* Callbacks of an Overlay. */
void *host_create(NodeId id, const void *data);
void host_destroy(void *data);
void host_prepare(const void *settings, const Census *founders, GRand *random);
void host_start(void *data, Port *port, const Command *command);
void host_receive(void *data, Port *port, const Message *message);
void host_expire(void *data, Port *port, uint32_t kind, uint64_t token);
