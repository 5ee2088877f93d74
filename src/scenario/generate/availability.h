/* An availability trace: for each peer, a line with a name, a count, and so many starts and ends.
 */
#pragma once

#include "base/error.h"

/* One time that a peer is online. */
typedef struct {
    uint32_t peer; /* Its place in the file, from 0. */
    double start;
    double end; /* After the start. */
} Session;

typedef struct {
    uint32_t peers;
    GArray *sessions; /* By start, then by peer. There is at least one. */
} Availability;

/* `text` comes from text_read, and is cut up. */
Availability *availability_parse(const char *path, char *text, GError **error);
void availability_free(Availability *trace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Availability, availability_free)
