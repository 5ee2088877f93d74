#pragma once

#include "results/views.h"

extern const OverlayViews CHORD_VIEWS;
