#include "static/mesh.h"

#include "base/parse.h"

enum {
    MOST_DEGREE = 1000
};

const MessageType MESH_MESSAGE_TYPES[TRAVERSAL_TYPE_COUNT] = {TRAVERSAL_MESSAGE_TYPES};

const OverlayOption MESH_OPTIONS[] = {
    {"degree", "D", "Children of a tree's node, or neighbours of a graph's (default 4)"}, {0}};

/* A scope is the number of further hops allowed. */
static void onward(const void *node, NodeId sender, uint64_t hops_left, Branches *branches)
{
    const IdList *neighbours = &((const MeshNode *)node)->neighbours;
    for (uint32_t i = 0; i < neighbours->count; i++) {
        if (neighbours->items[i] == sender) {
            continue;
        }
        if (hops_left == 0) {
            branches_mark_unfinished(branches);
        } else {
            branches_add(branches, neighbours->items[i], hops_left - 1);
        }
    }
}

static void ring(const void *node, uint32_t round, Branches *branches)
{
    const IdList *neighbours = &((const MeshNode *)node)->neighbours;
    for (uint32_t i = 0; i < neighbours->count; i++) {
        branches_add(branches, neighbours->items[i], round);
    }
}

static void everyone(const void *node, Branches *branches)
{
    ring(node, UINT32_MAX, branches);
}

static const Coverage FLOODING = {
    .everyone = everyone, .round = ring, .onward = onward, .rounds_overlap = true};

void mesh_link(const Member *a, const Member *b)
{
    MeshNode *first = a->node;
    MeshNode *second = b->node;
    if (a->id != b->id && !ids_contain(&first->neighbours, b->id)) {
        ids_append(&first->neighbours, b->id);
        ids_append(&second->neighbours, a->id);
    }
}

void *mesh_configure(G_GNUC_UNUSED const Overlay *overlay, GHashTable *given, GError **error)
{
    uint64_t degree = 0;
    if (!parse_integer("--degree", overlay_option(given, "degree", "4"), 2, MOST_DEGREE, &degree,
                       error)) {
        return NULL;
    }
    return g_memdup2(&(MeshSettings){(uint32_t)degree}, sizeof(MeshSettings));
}

void mesh_describe(const void *settings, json_t *parameters)
{
    json_object_set_new(parameters, "degree",
                        json_integer(((const MeshSettings *)settings)->degree));
}

void *mesh_create(G_GNUC_UNUSED NodeId id, G_GNUC_UNUSED const void *settings)
{
    MeshNode *node = g_new(MeshNode, 1);
    *node = (MeshNode){.traversals = {.coverage = &FLOODING, .node = node}};
    return node;
}

void mesh_destroy(void *node)
{
    ids_clear(&((MeshNode *)node)->neighbours);
    traversal_clear(&((MeshNode *)node)->traversals);
    g_free(node);
}

void mesh_restore(void *node, const void *earlier)
{
    ids_extend(&((MeshNode *)node)->neighbours, &((const MeshNode *)earlier)->neighbours);
}

void mesh_start(void *node, Port *port, const Command *command)
{
    if (!traversal_start(&((MeshNode *)node)->traversals, port, command)) {
        assert(command->kind == KIND_BOOTSTRAP || command->kind == KIND_JOIN);
        port_finish(port, OUTCOME_OK, NULL);
    }
}

void mesh_receive(void *node, Port *port, const Message *message)
{
    traversal_receive(&((MeshNode *)node)->traversals, port, message);
}
