/* Draws a DST as nested boxes. An image is SVG, to be freed with g_free. */
#pragma once

#include "dst/view/shape.h"
#include "plot/storyboard.h"

char *boxes_draw(Shape *tree);
/* One above the other, with their marked groups stressed. */
char *boxes_draw_change(Shape *before, Shape *after);
/* Fills a scene of about that width. */
void boxes_stage(Shape *tree, double room, Scene *scene);
