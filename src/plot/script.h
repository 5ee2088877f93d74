/* The parts of a gnuplot script. */
#pragma once

#include "plot/canvas.h"
#include "plot/plot.h"

/* Appends text as a string literal, in which nothing can run. */
void script_literal(GString *script, const char *text);
/* The lines of a series' entry in the legend. Free with g_strfreev. */
GStrv script_legend_lines(const Series *series, const Canvas *canvas);

/* Everything before the `plot` command: the terminal, the margins, the axes and the titles. */
void script_frame(GString *script, const Plot *plot, ImageFormat format);
