/* shape.txt, tables.xml and preds.xml. */
#pragma once

#include "overlay/overlay.h"

bool dst_write(const void *settings, const Census *census, const char *folder, json_t *summary,
               GError **error);
bool dst_check_folder(const char *folder, const json_t *summary, Verdict *verdict, GError **error);
