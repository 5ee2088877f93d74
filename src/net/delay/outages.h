/* Which messages the failures of hosts and links destroy, on a network without SimGrid's flows. */
#pragma once

#include "net/platform/loaded_platform.h"

typedef struct {
    const LoadedPlatform *platform;
    uint64_t count;          /* Of the times that a host or a link has gone off. */
    uint64_t last_of_a_link; /* The count when one last did. */
    GHashTable *last;        /* The same for each host or link that ever did. */
    GHashTable *links_off;
} Outages;

/* Before SimGrid's clock starts. */
Outages outages_new(const LoadedPlatform *platform);
void outages_note_host_off(Outages *outages, const_sg_host_t host);
void outages_note_link(Outages *outages, const_sg_link_t link, bool is_on);

/* Whether the receiver's host or a link on the way is off. */
bool outages_block(const Outages *outages, uint32_t from, uint32_t to);
/* Whether either host or such a link has gone off since the count had that value. */
bool outages_hit(const Outages *outages, uint32_t from, uint32_t to, uint64_t earlier_count);
