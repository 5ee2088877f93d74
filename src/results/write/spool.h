/* Sorts more fixed-size records than memory should hold, through a nameless file. */
#pragma once

#include "base/error.h"

typedef struct Spool Spool;

/* `batch` records are sorted in memory at a time. `compare` must be a total order. */
Spool *spool_new(const char *folder, size_t record_size, uint32_t batch, GCompareFunc compare,
                 GError **error);
void spool_free(Spool *spool);

void spool_add(Spool *spool, const void *record);
/* Visits every record in order, once. Fails if the file could not be written or read back. */
bool spool_drain(Spool *spool, void (*visit)(void *context, const void *record), void *context,
                 GError **error);
