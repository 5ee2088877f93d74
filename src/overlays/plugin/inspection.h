/* Shows a public Protocol's checker the live nodes, or links.csv and keys.csv. */
#pragma once

#include "overlays/plugin/settings.h"

/* Callbacks of an Overlay. */
void inspection_check(const void *data, const Census *census, Verdict *verdict);
bool inspection_write(const void *data, const Census *census, const char *folder, json_t *summary,
                      GError **error);
bool inspection_check_folder(const Overlay *overlay, const char *folder, const json_t *summary,
                             Verdict *verdict, GError **error);
