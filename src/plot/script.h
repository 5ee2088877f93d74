/* The parts of a gnuplot script. */
#pragma once

#include "plot/canvas.h"
#include "plot/plot.h"

/*
 * Everything before the `plot` command: the terminal, the margins, the axes and the texts. Returns,
 * for each series, the clause that gives it its entry in the legend. Free with g_strfreev.
 */
GStrv script_frame(GString *script, const Plot *plot, const Canvas *canvas);
