#include "static/views.h"

#include "overlays/links.h"

const OverlayViews MESH_VIEWS = {.stage = links_stage};
