/* A static overlay's links: their checker, and links.csv. */
#include "static/mesh.h"

#include "base/output.h"
#include "overlays/links.h"

#include <inttypes.h>
#include <stdlib.h>

static const IdList *neighbours_of(const Member *member)
{
    return &((const MeshNode *)member->node)->neighbours;
}

static const Member *find(const Census *census, NodeId id)
{
    static_assert(offsetof(Member, id) == 0, "a member compares as its id");
    return bsearch(&id, census->members, census->count, sizeof(Member), ids_compare);
}

static uint32_t count_reachable(const Census *census)
{
    g_autofree bool *is_seen = g_new0(bool, census->count);
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    g_ptr_array_add(found, (gpointer)census->members);
    is_seen[0] = true;
    for (guint next = 0; next < found->len; next++) {
        const IdList *neighbours = neighbours_of(found->pdata[next]);
        for (uint32_t i = 0; i < neighbours->count; i++) {
            const Member *neighbour = find(census, neighbours->items[i]);
            if (neighbour != NULL && !is_seen[neighbour - census->members]) {
                is_seen[neighbour - census->members] = true;
                g_ptr_array_add(found, (gpointer)neighbour);
            }
        }
    }
    return found->len;
}

void mesh_check(G_GNUC_UNUSED const void *settings, const Census *census, Verdict *verdict)
{
    for (uint32_t i = 0; i < census->count; i++) {
        const Member *member = &census->members[i];
        const IdList *neighbours = neighbours_of(member);
        for (uint32_t j = 0; j < neighbours->count; j++) {
            const Member *neighbour = find(census, neighbours->items[j]);
            if (neighbour == NULL || !ids_contain(neighbours_of(neighbour), member->id)) {
                verdict_fault(verdict, "node %" PRIu64 " has a link to %" PRIu64 ", which %s",
                              member->id, neighbours->items[j],
                              neighbour == NULL ? "is not a live member" : "has none back");
            }
        }
    }
    const uint32_t reachable = census->count > 0 ? count_reachable(census) : 0;
    if (reachable < census->count) {
        verdict_fault(verdict, "node %" PRIu64 " can reach only %u of the %u members",
                      census->members[0].id, reachable, census->count);
    }
}

bool mesh_write(G_GNUC_UNUSED const void *settings, const Census *census, const char *folder,
                G_GNUC_UNUSED json_t *summary, GError **error)
{
    FILE *file = links_open(folder, error);
    for (uint32_t i = 0; file != NULL && i < census->count; i++) {
        links_write_row(file, census->members[i].id, neighbours_of(&census->members[i]));
    }
    return file != NULL && output_close(file, LINKS_NAME, error);
}

static void add_member(void *members, NodeId id, const IdList *neighbours)
{
    const Member member = {id, mesh_create(id, NULL)};
    ids_extend(&((MeshNode *)member.node)->neighbours, neighbours);
    g_array_append_val(members, member);
}

static void clear_member(void *member)
{
    mesh_destroy(((Member *)member)->node);
}

bool mesh_check_folder(G_GNUC_UNUSED const Overlay *overlay, const char *folder,
                       const json_t *summary, Verdict *verdict, GError **error)
{
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(Member));
    g_array_set_clear_func(members, clear_member);
    if (!links_visit(folder, add_member, members, error)) {
        return false;
    }
    g_array_sort(members, ids_compare);
    mesh_check(NULL, &(Census){.members = (const Member *)members->data, .count = members->len},
               verdict);
    if (json_integer_value(json_object_get(summary, "nodes")) != members->len) {
        verdict_fault(verdict, "summary.json and links.csv disagree on the number of nodes");
    }
    return true;
}
