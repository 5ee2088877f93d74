/* SimGrid's profiles: dated values of a host's or a link's speed, latency or state. */
#pragma once

#include "base/error.h"

/*
 * Checks every number, since SimGrid would read "1,5" as 1 and skip the -1 of old state profiles.
 * Returns the text with plain spaces and no comments. `text` comes from text_read, and is cut up.
 */
char *profile_normalize(const char *name, char *text, double least_value, GError **error);
