/* What real graphs lack or repeat, settled by the rules of docs/inputs.md, with a warning each. */
#pragma once

#include "scenario/generate/graph.h"

/*
 * Leaves one connected graph, whose labels suit as names of zones, and in which every edge has a
 * latency and no two join the same nodes. Loops stay if they have a latency. `fallback_seconds` is
 * for edges whose length is unknown; with NAN their nodes are placed instead.
 */
bool graph_settle(Graph *graph, const char *path, double fallback_seconds, GError **error);
