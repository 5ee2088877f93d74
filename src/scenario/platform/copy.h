/*
 * SimGrid reads a copy of the platform: version 4.1, UTF-8, with its profiles beside it. Every
 * element keeps its line, so SimGrid's own complaints point into the user's file.
 */
#pragma once

#include "scenario/platform/notes.h"

typedef struct {
    char *folder; /* Of the original, where its profiles are. */
    GString *xml;
    uint32_t line;
    bool has_added_zone;  /* Around the open element. */
    GPtrArray *profiles;  /* Their texts. */
    PlatformNotes *notes; /* Told of each profile. */
} PlatformCopy;

PlatformCopy platform_copy_new(PlatformNotes *notes);
void platform_copy_clear(PlatformCopy *copy);

/* Take in the platform's elements, in file order, and check their values. */
bool platform_copy_open(PlatformCopy *copy, const XmlElement *element, GError **error);
bool platform_copy_close(PlatformCopy *copy, const XmlElement *element, char *text, GError **error);

/* Turns routing="None" into "Full" in the zone that was opened last. */
void platform_copy_route_last_zone(PlatformCopy *copy);

/* Writes the copy and its profiles in a folder. Returns the copy's path, or NULL. */
char *platform_copy_write(const PlatformCopy *copy, const char *folder, GError **error);
