/* The slowest exchange between two nodes on an idle network, from which time-outs are made. */
#pragma once

#include "net/platform/loaded_platform.h"

/*
 * Twice the longest time from a send to the end of its processing, for the largest message, with
 * every node of the receiving host computing at once.
 */
double round_trip_seconds(const LoadedPlatform *platform, const Scenario *scenario);
