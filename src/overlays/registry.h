/* The overlays that this program knows: its own, and plug-ins. No other folder names one. */
#pragma once

#include "overlays/library.h"
#include "results/views.h"

/* All of them, ending with NULL. The first is the default. Valid until a load or an unload. */
const Protocol *const *registry_overlays(void);
/* By name, in any letter case. */
const Protocol *registry_find(const char *name, GError **error);
/* The views of an overlay, which may be NULL for one whose plug-in is not loaded. */
const OverlayViews *registry_views(const Protocol *overlay);

/* Adds a plug-in, whose name must be free. It stays until registry_unload. */
const Library *registry_load(const char *path, GError **error);
void registry_unload(const Library *library);
