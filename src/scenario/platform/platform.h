/* Platform files of versions 3, 4 and 4.1. */
#pragma once

#include "scenario/platform/copy.h"
#include "scenario/platform/topology.h"
#include "scenario/scenario.h"

typedef struct {
    char *path;
    Topology *topology;
    PlatformCopy copy;
    PlatformNotes *notes; /* A caller may take these, and leave NULL. */
} Platform;

/*
 * `text` comes from text_read. Profiles are looked for from the folder of `path`. `configuration`
 * is the text of --cfg, or NULL.
 */
Platform *platform_parse(const char *path, const char *text, const char *configuration,
                         GError **error);
Platform *platform_read(const char *path, const char *configuration, GError **error);
void platform_free(Platform *platform);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Platform, platform_free)

/* Checks that the nodes' hosts exist and reach each other, and completes the notes and the sites.
 */
bool platform_check_placement(const Platform *platform, const char *deployment_path,
                              Scenario *scenario, GError **error);
