/* Makes a platform of Vivaldi coordinates: a host for each line NAME X Y h HEIGHT. */
#pragma once

#include "scenario/generate/platform.h"

/* `text` comes from text_read. Of the plan, it takes the speed, the bandwidth and the unit. */
bool generate_from_coordinates(const ClusterPlan *plan, const char *text, GString *xml,
                               GError **error);
