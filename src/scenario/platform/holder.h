/* Picks the routes to hold back as a platform is read: see held_routes.h. */
#pragma once

#include "scenario/platform/notes.h"
#include "scenario/platform/topology.h"

typedef struct {
    Topology *topology;
    PlatformNotes *notes; /* They own the routes. */
    bool may_start;
    GHashTable *link_numbers; /* By name. */
    /* The open route, for as long as it may be one to hold. `source` is NULL otherwise. */
    const NetPoint *source;
    const NetPoint *target;
    uint32_t line;
    uint32_t link_line; /* 0 before its link. */
    uint32_t link;
    bool is_in_link;
} Holder;

/* `configuration` is the text of --cfg, or NULL. */
Holder holder_new(Topology *topology, PlatformNotes *notes, const char *configuration);
void holder_clear(Holder *holder);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Holder, holder_clear)

/* These return whether it takes the tag. If not, call holder_release before reading the tag. */
bool holder_open(Holder *holder, const XmlElement *element);
bool holder_close(Holder *holder);
/* Gives the handlers the tags that it took of a route that is not one to hold after all. */
bool holder_release(Holder *holder, const XmlHandlers *handlers, void *context, GError **error);
