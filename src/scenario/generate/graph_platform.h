/* Makes a platform with a site at each node of a graph, and shortest paths between them. */
#pragma once

#include "scenario/generate/graph.h"
#include "scenario/generate/platform.h"

/* It settles the graph in place. */
bool generate_from_graph(const ClusterPlan *plan, Graph *graph, GString *xml, GError **error);
