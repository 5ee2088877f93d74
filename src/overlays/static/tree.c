/* A balanced tree, filled level by level in the deployment's order. */
#include "static/mesh.h"

static void link_tree(const void *settings, const Census *nodes, G_GNUC_UNUSED GRand *random)
{
    const uint32_t degree = ((const MeshSettings *)settings)->degree;
    for (uint32_t child = 1; child < nodes->count; child++) {
        mesh_link(&nodes->members[child], &nodes->members[(child - 1) / degree]);
    }
}

const Overlay tree_overlay = {.name = "tree", .prepare = link_tree, MESH_CALLBACKS};
