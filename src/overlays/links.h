/* links.csv: a row for each member, with the nodes that it knows. */
#pragma once

#include "results/views.h"

#define LINKS_NAME "links.csv"

/* With its header written. Close it with output_close. */
FILE *links_open(const char *folder, GError **error);
void links_write_row(FILE *file, NodeId node, const IdList *neighbours);

/* The list lasts for the call. */
typedef void (*LinksVisitor)(void *context, NodeId node, const IdList *neighbours);
bool links_visit(const char *folder, LinksVisitor visit, void *context, GError **error);

/* For OverlayViews: the nodes on a circle, with their links. */
void links_stage(const RunData *run, Storyboard *board);
