/* Draws a plot with gnuplot. */
#pragma once

#include "plot/canvas.h"
#include "plot/plot.h"

/*
 * Writes plot-NAME.dat and plot-NAME.gp, and has gnuplot make plot-NAME.svg from them. Returns
 * that file's text, and that of a narrow form, both to be freed with g_free. Each other format
 * has a script too, as in plot-NAME.pdf.gp.
 */
char *gnuplot_draw(const Plot *plot, FormatSet formats, const char *folder, char **for_phones,
                   GError **error);
