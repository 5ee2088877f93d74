/* links.csv, with the nodes that each member knows, and keys.csv: the files of any overlay. */
#pragma once

#include "results/views.h"

#define LINKS_NAME "links.csv"

/* The list lasts for the call. */
typedef void (*LinksVisitor)(void *context, NodeId node, const IdList *neighbours);
bool links_visit(const char *folder, LinksVisitor visit, void *context, GError **error);

/* For OverlayViews. */
bool links_write(const Inspection *inspection, const char *folder, json_t *summary, GError **error);
bool links_check_folder(const Protocol *protocol, const char *folder, const json_t *summary,
                        Verdict *verdict, GError **error);
