/* `--plugin FILE`. A plug-in brings options of its own, so it loads before the rest is parsed. */
#pragma once

#include "overlays/registry.h"

/* Library, in the order given. Freeing the array unloads them. */
GPtrArray *plugins_load(int argc, char *const *argv, GError **error);
/* The same for a command that takes one at most. */
GPtrArray *plugins_load_one(int argc, char *const *argv, GError **error);

/* The first, or NULL. */
const Library *plugins_first(const GPtrArray *plugins);
/* What --protocol means when it is not given: the plug-in's overlay, if there is one. */
const Protocol *plugins_default_overlay(const GPtrArray *plugins);
