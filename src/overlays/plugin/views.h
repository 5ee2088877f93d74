#pragma once

#include "results/views.h"

/* They read links.csv alone, so they also serve a result whose plug-in is not loaded. */
extern const OverlayViews PLUGIN_VIEWS;
