#pragma once

#include "results/views.h"

extern const OverlayViews DST_VIEWS;
