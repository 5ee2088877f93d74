/* The formats in which a plot is drawn, and the room that each has. */
#pragma once

#include <stdint.h>

typedef enum {
    FORMAT_SVG,
    FORMAT_PDF,
    FORMAT_PNG,
    FORMAT_COUNT,
} ImageFormat;

/* A bit for each ImageFormat. */
typedef uint32_t FormatSet;

/* They are the files' extensions too. Ends with NULL. */
extern const char *const FORMAT_NAMES[];

/* Lengths are in pixels for the screen, and in points for print. */
typedef struct {
    ImageFormat format;
    const char *suffix;   /* Of its file, after plot-NAME. */
    const char *terminal; /* gnuplot's, with its options but for the size. */
    double scale;         /* The terminal's units of size in one of ours. */
    double width;
    double axes_height;
    double line;      /* Of text. */
    double character; /* Enough for DejaVu Sans, the widest common default. */
    double marker;    /* gnuplot's point size for a plain marker. */
} Canvas;

const Canvas *canvas_of(ImageFormat format);
/* An SVG for a screen on which the usual one would shrink until its text is unreadable. */
const Canvas *canvas_for_phones(void);
