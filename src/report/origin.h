/* Where a result came from. */
#pragma once

#include "plot/page.h"

#include <jansson.h>

/* From the fields `version`, `simgrid`, `inputs` and `command`; each may be absent. */
void origin_describe(Page *page, const json_t *fields, const char *where_to_repeat);
