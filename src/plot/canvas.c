#include "plot/canvas.h"

#include <stddef.h>

const char *const FORMAT_NAMES[] = {"svg", "pdf", "png", NULL};

/* One column of a two-column paper: 3.4 inches, with text of 7.5 points. */
#define COLUMN .width = 244.8, .axes_height = 125, .line = 10.5, .character = 4.7

const Canvas *canvas_of(ImageFormat format)
{
    static const Canvas CANVASES[FORMAT_COUNT] = {
        [FORMAT_SVG] = {FORMAT_SVG, "svg", "svg dynamic font \"sans-serif,13\"", .scale = 1,
                        .width = 760, .axes_height = 310, .line = 21, .character = 8.6,
                        .marker = 0.7},
        [FORMAT_PDF] = {FORMAT_PDF, "pdf", "pdfcairo font \"sans,11.25\"", .scale = 1.0 / 72,
                        COLUMN, .marker = 0.35},
        /* 300 pixels an inch. */
        [FORMAT_PNG] = {FORMAT_PNG, "png",
                        "pngcairo font \"sans,23.4\" linewidth 2.1 dashlength 1.5",
                        .scale = 300.0 / 72, COLUMN, .marker = 1.7},
    };
    return &CANVASES[format];
}

const Canvas *canvas_for_phones(void)
{
    static const Canvas PHONE = {FORMAT_SVG, "phone.svg",      "svg dynamic font \"sans-serif,12\"",
                                 .scale = 1, .width = 360,     .axes_height = 210,
                                 .line = 19, .character = 7.9, .marker = 0.6};
    return &PHONE;
}
