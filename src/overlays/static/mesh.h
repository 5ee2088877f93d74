/*
 * What the static overlays share: a node knows its neighbours, floods broadcasts to them, and
 * searches in an expanding ring. An overlay adds only the way in which the links are drawn.
 */
#pragma once

#include "node/traversal.h"
#include "static/views.h"

typedef struct {
    uint32_t degree;
} MeshSettings;

typedef struct {
    IdList neighbours;
    TraversalState traversals;
} MeshNode;

extern const MessageType MESH_MESSAGE_TYPES[TRAVERSAL_TYPE_COUNT];
extern const OverlayOption MESH_OPTIONS[];

/* Links two founders, unless they are one and the same or linked already. */
void mesh_link(const Member *a, const Member *b);

void *mesh_configure(const Overlay *overlay, GHashTable *given, GError **error);
void mesh_describe(const void *settings, json_t *parameters);
void *mesh_create(NodeId id, const void *settings);
void mesh_destroy(void *node);
void mesh_restore(void *node, const void *earlier);
void mesh_start(void *node, Port *port, const Command *command);
void mesh_receive(void *node, Port *port, const Message *message);

/* In links.c. */
void mesh_check(const void *settings, const Census *census, Verdict *verdict);
bool mesh_write(const void *settings, const Census *census, const char *folder, json_t *summary,
                GError **error);
bool mesh_check_folder(const Overlay *overlay, const char *folder, const json_t *summary,
                       Verdict *verdict, GError **error);

/* All of an Overlay but its name and `prepare`. */
#define MESH_CALLBACKS                                                                             \
    .membership = MEMBERSHIP_STATIC, .verbs = TRAVERSAL_VERBS, .views = &MESH_VIEWS,               \
    .message_types = MESH_MESSAGE_TYPES, .message_type_count = TRAVERSAL_TYPE_COUNT,               \
    .options = MESH_OPTIONS, .configure = mesh_configure, .describe = mesh_describe,               \
    .create = mesh_create, .destroy = mesh_destroy, .restore = mesh_restore, .start = mesh_start,  \
    .receive = mesh_receive, .check = mesh_check, .write = mesh_write,                             \
    .check_folder = mesh_check_folder
