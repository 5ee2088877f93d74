/* What the pictures share. */
#pragma once

#include <glib.h>

#define SVG_BLUE "#0072B2"
#define SVG_ORANGE "#D55E00"

enum {
    SVG_WIDTH = 760,
    SVG_DIGIT_WIDTH = 8 /* At the pictures' font size, with a little to spare. */
};

/* A whole image on a white ground, to be freed with g_free. */
char *svg_document(double width, double height, const char *body);
/* Of an image that svg_document made. */
void svg_size(const char *image, double *width, double *height);
