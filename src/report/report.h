/* Writes report.html, report.md and their images into a result folder. */
#pragma once

#include "base/error.h"

bool report_run(const char *folder, GError **error);
bool report_sweep(const char *folder, GError **error);
