/* The slowest exchange between two nodes, from which time-outs are made. */
#pragma once

#include "net/platform/loaded_platform.h"
#include "ringtree/protocol.h"

/*
 * On an idle network: twice the longest time from a send to the end of its processing, for the
 * largest message, with every node of the receiving host computing at once.
 */
double round_trip_seconds(const LoadedPlatform *platform, const Scenario *scenario);
/* An estimate of the longest that a message waits behind others, for the link of its host. */
double backlog_seconds(const LoadedPlatform *platform, const Scenario *scenario,
                       const Protocol *protocol);
