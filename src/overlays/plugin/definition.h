/* A plug-in's tables, copied into this program's own layout and checked. */
#pragma once

#include "results/views.h"
#include "ringtree/protocol.h"

typedef struct {
    Overlay overlay; /* First, so that its callbacks find the rest. adapter.c fills those in. */
    OverlayViews views;
    Protocol protocol;
    GArray *options; /* Holds the protocol's. */
    /* With the shared entries, as the engine and the commands take them. */
    GArray *message_types;
    GArray *terms;
    GArray *overlay_options;
} ProtocolDefinition;

/* The plug-in's texts and functions must outlive the result. */
ProtocolDefinition *protocol_definition_read(const Plugin *plugin, GError **error);
void protocol_definition_free(ProtocolDefinition *definition);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProtocolDefinition, protocol_definition_free)

static inline const ProtocolDefinition *protocol_definition_of(const Overlay *overlay)
{
    return (const ProtocolDefinition *)overlay;
}

/* Whether an overlay may have this name, which also suits a file and a Makefile. */
bool protocol_name_check(const char *name, GError **error);
