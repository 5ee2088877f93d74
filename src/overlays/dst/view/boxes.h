/* Draws a DST as nested boxes. An image is SVG, to be freed with g_free. */
#pragma once

#include "dst/view/shape.h"

char *boxes_draw(Shape *tree);
/* One above the other, with their marked groups stressed. */
char *boxes_draw_change(Shape *before, Shape *after);
