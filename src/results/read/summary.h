/* A result folder's summary.json, read back. */
#pragma once

#include "base/error.h"

#include <jansson.h>

#define SUMMARY_NAME "summary.json"
#define RESULT_FORMAT 1

/* Refuses a folder that is no result or has a later format. The caller releases the object. */
json_t *summary_read(const char *folder, GError **error);
