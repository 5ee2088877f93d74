/* A network as a GraphML or GML file gives it, in the terms of the Topology Zoo or of Shadow. */
#pragma once

#include "base/error.h"

/* In both of these, a figure that the file does not give is NAN. */
typedef struct {
    const char *id;
    const char *label; /* Or NULL. */
    uint32_t line;
    double latitude; /* In degrees. */
    double longitude;
    double up_rate; /* Of each host, in bits a second. */
    double down_rate;
} GraphNode;

typedef struct {
    uint32_t source; /* Among the nodes. */
    uint32_t target;
    uint32_t line;
    double seconds; /* One way. */
    double rate;    /* In bits a second. */
} GraphEdge;

typedef struct {
    GArray *nodes; /* GraphNode: one at least. */
    GArray *edges; /* GraphEdge */
    bool is_directed;
    uint32_t loss_line; /* Of the first edge that loses packets; 0 if none does. */
    GStringChunk *texts;
} Graph;

/* `text` comes from text_read. `unit_seconds` is for latencies without a unit; NAN refuses them. */
Graph *graph_parse(const char *path, const char *text, double unit_seconds, GError **error);
void graph_free(Graph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Graph, graph_free)

static inline GraphNode *graph_node(const Graph *graph, uint32_t node)
{
    return &g_array_index(graph->nodes, GraphNode, node);
}

static inline GraphEdge *graph_edge(const Graph *graph, uint32_t edge)
{
    return &g_array_index(graph->edges, GraphEdge, edge);
}
