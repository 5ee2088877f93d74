/* Names runs by what sets them apart. */
#pragma once

#include "sweep/result.h"

/* One distinct label for each run; a lone run's is empty. Free with g_strfreev. */
GStrv labels_of(Result *const *results, uint32_t count);
/* A field of summary.json as a reader would write it; "" for NULL. Free with g_free. */
char *label_of_value(const json_t *value);
