/* A result folder, opened with the views of the overlay that wrote it. */
#pragma once

#include "results/views.h"

typedef struct {
    RunData data;
    const Protocol *overlay;   /* NULL for one that we do not know. */
    const OverlayViews *views; /* Empty if it has none. */
} Result;

/* The folder's name must outlive the result. */
Result *result_open(const char *folder, GError **error);
void result_free(Result *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Result, result_free)
