/* A square matrix of measured round trips. */
#pragma once

#include "base/error.h"

typedef struct {
    uint32_t count; /* Of hosts. */
    GStrv names;    /* Distinct; or NULL if the file gives none. */
    double *values; /* By rows. INFINITY is a hole; the diagonal is one too. */
} RoundTrips;

/* `text` comes from text_read. */
RoundTrips *round_trips_parse(const char *path, const char *text, GError **error);
void round_trips_free(RoundTrips *matrix);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RoundTrips, round_trips_free)

static inline double *round_trips_at(const RoundTrips *matrix, uint32_t from, uint32_t to)
{
    return &matrix->values[(size_t)from * matrix->count + to];
}
