#pragma once

#include "results/views.h"

extern const OverlayViews MESH_VIEWS;
