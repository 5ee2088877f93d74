/* A platform's hosts, routers, zones and routes: enough to find what SimGrid would abort on. */
#pragma once

#include "scenario/platform/held_routes.h"
#include "scenario/xml.h"

typedef enum {
    POINT_HOST,
    POINT_ROUTER,
    POINT_ZONE,
} PointKind;

typedef enum {
    ROUTING_NONE,
    ROUTING_DIRECT,   /* Each pair needs a route of its own. */
    ROUTING_CHAINED,  /* Routes are followed one after the other. */
    ROUTING_DIJKSTRA, /* The same, by code that hangs or crashes on some sound platforms. */
    ROUTING_IMPLICIT, /* All points reach each other. */
} Routing;

typedef struct NetPoint NetPoint;

typedef struct {
    const NetPoint *source;
    const NetPoint *target;
    const NetPoint *source_gateway; /* These two are NULL unless the route joins zones. */
    const NetPoint *target_gateway;
    uint32_t line;
} Route;

struct NetPoint {
    const char *name;
    PointKind kind;
    uint32_t line;
    NetPoint *zone;      /* NULL for the root, which stands for <platform>. */
    GPtrArray *outgoing; /* Route; these two are NULL while empty. */
    GPtrArray *incoming;
    uint32_t number; /* Of a host, in file order. */
    bool has_coordinates;
    /* Of a zone. */
    bool needs_coordinates; /* Of its children. */
    Routing routing;
    uint32_t child_count;
    uint32_t site; /* Its number among the zones that hold hosts, if it does. */
    bool is_site;
    uint32_t table_entry_bytes; /* What SimGrid keeps for each pair of its children. */
};

typedef struct {
    NetPoint root;
    NetPoint *open_zone;
    GHashTable *points;     /* By name. */
    GPtrArray *hosts;       /* NetPoint, in file order. */
    GPtrArray *sites;       /* The zones that hold them, likewise. */
    GHashTable *routes;     /* A set, by source and target. */
    GHashTable *bypasses;   /* The same, between the children that hold their two ends. */
    GHashTable *links;      /* Those that the file declares, by name; not NULL if split-duplex. */
    const HeldRoutes *held; /* More routes, or NULL. */
    GStringChunk *names;
    uint64_t table_bytes;
} Topology;

Topology *topology_new(void);
void topology_free(Topology *topology);

/* Take in the platform's elements, in file order. */
bool topology_open(Topology *topology, const XmlElement *element, GError **error);
void topology_close(Topology *topology, const XmlElement *element);

const NetPoint *topology_find(const Topology *topology, const char *name);
const Route *topology_route(const Topology *topology, const NetPoint *source,
                            const NetPoint *target);
/* The line of such a route among those held, or 0. */
uint32_t topology_held_line(const Topology *topology, const NetPoint *source,
                            const NetPoint *target);
bool topology_has_undirected_link(const Topology *topology, const char *name);
bool topology_has_bypass(const Topology *topology, const NetPoint *source, const NetPoint *target);
/* The child of the zone that is or holds the point, or NULL when the point is outside. */
const NetPoint *topology_child_towards(const NetPoint *zone, const NetPoint *point);
