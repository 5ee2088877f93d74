/* Makes a platform on which each round trip is that of a measured matrix. */
#pragma once

#include "scenario/generate/platform.h"
#include "scenario/generate/round_trips.h"

/* Of the plan, it takes the speed, the bandwidth and the unit. It fills holes in place. */
bool generate_measured(const ClusterPlan *plan, const char *path, RoundTrips *matrix, GString *xml,
                       GError **error);
