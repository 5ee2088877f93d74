/*
 * SimGrid shares the bandwidth out again among all connected flows at each instant where one starts
 * or ends, and instants are a nanosecond apart. So a crowd of requests costs the square of its
 * size. While there is one, instants that are very close for a message's time count as one.
 */
#pragma once

#include "net/platform/network_setup.h"

typedef struct {
    const NetworkSetup *setup;
    bool may_round;          /* False if the user has chosen a precision. */
    double usual_seconds;    /* SimGrid's precision. */
    double shortest_seconds; /* Of the crowd's messages between hosts; infinite without a crowd. */
    bool has_advised;
} ClockPrecision;

ClockPrecision clock_precision_new(const NetworkSetup *setup);
/* For each message, as it is sent. It also advises the user, once, when very many are under way. */
void clock_precision_note(ClockPrecision *precision, const Packet *packet);
