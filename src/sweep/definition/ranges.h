/* Ranges in a parameter's list: "1..5", "0.1..0.5 step 0.2" and "100..800 times 2". */
#pragma once

#include "base/error.h"

/* The items, with each range replaced by its values. Free with g_strfreev. */
GStrv ranges_expand(char *const *items, GError **error);
