/* The pictures of an overlay on which a replay moves its messages. */
#pragma once

#include "ringtree/extended/ids.h"

#include <glib.h>

/* Where a node's centre is. */
typedef struct {
    NodeId node;
    double x;
    double y;
    double width; /* Of a box that holds its id. With 0 it is a dot, whose id points outward. */
} Seat;

typedef struct {
    double from_seconds; /* It holds until the next scene's. */
    double width;
    double height;
    GString *backdrop; /* SVG elements, drawn under the nodes. No user's text may be in it. */
    GArray *seats;     /* Seat. A node without one waits beside the picture. */
} Scene;

typedef struct {
    IdList cast; /* The nodes to show, sorted. */
    double from_seconds;
    double until_seconds;
    GPtrArray *scenes; /* Scene, in order. The first also holds before its time. */
    const char *caption;
} Storyboard;

/* It takes the cast. */
Storyboard storyboard_new(IdList cast, double from_seconds, double until_seconds);
void storyboard_clear(Storyboard *board);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Storyboard, storyboard_clear)

bool storyboard_casts(const Storyboard *board, NodeId node);
Scene *storyboard_add_scene(Storyboard *board, double from_seconds);
/* A scene with the whole cast on a circle, clockwise by id. Seats are in the cast's order. */
Scene *storyboard_add_circle(Storyboard *board);
void scene_seat(Scene *scene, Seat seat);
void scene_link(Scene *scene, const Seat *from, const Seat *to);
