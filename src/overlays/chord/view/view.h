/* Chord's files, ring.csv and keys.csv, which view/ring.c draws. */
#pragma once

#include "chord/check/check.h"
#include "results/views.h"

Snapshot *snapshot_read(const char *folder, GError **error);

/* Fields of OverlayViews. */
bool chord_write(const Inspection *inspection, const char *folder, json_t *summary, GError **error);
bool chord_check_folder(const Protocol *protocol, const char *folder, const json_t *summary,
                        Verdict *verdict, GError **error);
