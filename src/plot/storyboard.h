/* What an overlay adds to a replay's picture: nested groups that change, or links between nodes. */
#pragma once

#include "ringtree/extended/ids.h"

#include <glib.h>

/*
 * The groups from some time on, as an edit of the last scene's text. That text is in brackets, as
 * in "[[1 2] [3 +2] +9]", where "+9" stands for so many nodes outside the cast.
 */
typedef struct {
    double from_seconds;
    size_t offset;
    size_t removed;
    char *inserted;
} Scene;

/* Between two places in the cast. */
typedef struct {
    uint32_t from;
    uint32_t to;
} StageLink;

typedef struct {
    IdList cast; /* The nodes to show, sorted. */
    double from_seconds;
    double until_seconds;
    GArray *scenes; /* Scene, in order. Without any, the nodes stand on a ring. */
    GArray *links;  /* StageLink */
    GString *caption;
    GString *groups; /* The last scene's text. */
    size_t scene_bytes;
} Storyboard;

/* It takes the cast, in any order and with repeats. */
Storyboard storyboard_new(IdList cast, double from_seconds, double until_seconds);
void storyboard_clear(Storyboard *board);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Storyboard, storyboard_clear)

/* The node's place in the cast, or the cast's size. */
uint32_t storyboard_place(const Storyboard *board, NodeId node);
/* `groups` has all nodes, in brackets. Returns false, and adds nothing, once the page is full. */
bool storyboard_add_scene(Storyboard *board, double from_seconds, const char *groups);
/* Ignores a node outside the cast. */
void storyboard_add_link(Storyboard *board, NodeId from, NodeId to);
