/* SimGrid's numbers with units: "1Gf", "125MBps", "50us". */
#pragma once

#include "base/error.h"

typedef enum {
    QUANTITY_SPEED,
    QUANTITY_BANDWIDTH,
    QUANTITY_LATENCY,
} Quantity;

/*
 * Checks the text, and returns it as SimGrid wants it: with a unit and no space. Speeds and
 * bandwidths may be lists. `what` names the value in the error.
 */
char *quantity_normalize(const char *what, const char *text, Quantity quantity, bool may_be_zero,
                         GError **error);

/* The same checks, for one bandwidth in bits a second, or one latency. */
bool quantity_bits(const char *what, const char *text, double *bits, GError **error);
bool quantity_seconds(const char *what, const char *text, double *seconds, GError **error);
