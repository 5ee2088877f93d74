#include "net/delay/outages.h"

#include <simgrid/host.h>

Outages outages_new(const LoadedPlatform *platform)
{
    return (Outages){platform, .last = g_hash_table_new(NULL, NULL),
                     .links_off = g_hash_table_new(NULL, NULL)};
}

static void note_off(Outages *outages, const void *resource)
{
    g_hash_table_insert(outages->last, (void *)resource, GSIZE_TO_POINTER(++outages->count));
}

void outages_note_host_off(Outages *outages, const_sg_host_t host)
{
    note_off(outages, host);
}

void outages_note_link(Outages *outages, const_sg_link_t link, bool is_on)
{
    if (is_on) {
        g_hash_table_remove(outages->links_off, link);
        return;
    }
    note_off(outages, link);
    outages->last_of_a_link = outages->count;
    g_hash_table_add(outages->links_off, (void *)link);
}

static GPtrArray *list_links(const Outages *outages, uint32_t from, uint32_t to)
{
    return query_flow_links(platform_host_of(outages->platform, from),
                            platform_host_of(outages->platform, to));
}

bool outages_block(const Outages *outages, uint32_t from, uint32_t to)
{
    bool is_blocked = !sg_host_is_on(platform_host_of(outages->platform, to));
    g_autoptr(GPtrArray) links =
        g_hash_table_size(outages->links_off) > 0 ? list_links(outages, from, to) : NULL;
    for (guint i = 0; links != NULL && i < links->len; i++) {
        is_blocked |= g_hash_table_contains(outages->links_off, links->pdata[i]);
    }
    return is_blocked;
}

static bool went_off(const Outages *outages, const void *resource, uint64_t earlier_count)
{
    return GPOINTER_TO_SIZE(g_hash_table_lookup(outages->last, resource)) > earlier_count;
}

bool outages_hit(const Outages *outages, uint32_t from, uint32_t to, uint64_t earlier_count)
{
    bool is_hit = went_off(outages, platform_host_of(outages->platform, from), earlier_count) ||
                  went_off(outages, platform_host_of(outages->platform, to), earlier_count);
    g_autoptr(GPtrArray) links =
        outages->last_of_a_link > earlier_count ? list_links(outages, from, to) : NULL;
    for (guint i = 0; links != NULL && i < links->len; i++) {
        is_hit |= went_off(outages, links->pdata[i], earlier_count);
    }
    return is_hit;
}
