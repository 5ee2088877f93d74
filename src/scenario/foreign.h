/* Well-known kinds of file, so that one given in the wrong place is refused as what it is. */
#pragma once

#include "base/error.h"

typedef enum {
    FORMAT_PLAIN, /* Tables and lists, which have no signature. */
    FORMAT_SIMGRID,
    FORMAT_GRAPH,
    FORMAT_COORDINATES,
} InputFormat;

/* Fails, saying what to do, if the text is plainly of another kind than the reader expects. */
bool foreign_check(const char *path, const char *text, InputFormat expected, GError **error);
