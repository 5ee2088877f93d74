/* What an overlay can tell of one operation beyond its messages, for its sequence chart. */
#pragma once

#include "ringtree/extended/ids.h"

#include <glib.h>

/* What a node does on the first message of a type that it gets. */
typedef struct {
    NodeId node;
    const char *type; /* Both texts last for good. */
    const char *text;
} Remark;

/* All of it starts empty. */
typedef struct {
    IdList order;        /* Of the lifelines. Nodes that it leaves out come after the others. */
    GPtrArray *pictures; /* From svg_document, to stand above the chart. It owns them. */
    GString *story;      /* Sentences, to follow the pictures. */
    GArray *remarks;     /* Remark. */
} Explanation;
