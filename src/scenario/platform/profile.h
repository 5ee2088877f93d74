/* SimGrid's profiles: dated values of a host's or a link's speed, latency or state. */
#pragma once

#include "base/error.h"

/*
 * Checks every number, since SimGrid would read "1,5" as 1 and skip the -1 of old state profiles.
 * Returns the text with plain spaces and no comments. `text` comes from text_read, and is cut up.
 */
char *profile_normalize(const char *name, char *text, double least_value, GError **error);

/* When a profile takes its values. One that draws its dates at random has none here. */
typedef struct {
    GArray *dates; /* double, rising. */
    double period; /* 0 or less if it does not repeat. */
} ProfileDates;

ProfileDates *profile_dates_new(double period);
void profile_dates_free(ProfileDates *dates);
/* `profile` comes from profile_normalize. */
void profile_dates_read(ProfileDates *dates, const char *profile);
/* The first date beyond that time, or INFINITY. */
double profile_date_after(const ProfileDates *dates, double time);
