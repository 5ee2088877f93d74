#include "plot/svg.h"

#include <string.h>

char *svg_document(double width, double height, const char *body)
{
    return g_strdup_printf("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%g\" height=\"%g\" "
                           "viewBox=\"0 0 %g %g\" font-family=\"sans-serif\" font-size=\"12\">\n"
                           "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n%s</svg>\n",
                           width, height, width, height, body);
}

void svg_size(const char *image, double *width, double *height)
{
    *width = g_ascii_strtod(strstr(image, "width=\"") + strlen("width=\""), NULL);
    *height = g_ascii_strtod(strstr(image, "height=\"") + strlen("height=\""), NULL);
}
