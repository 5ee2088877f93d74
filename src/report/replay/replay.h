/* replay.html: one page, with its script and its data, that plays a run's messages. */
#pragma once

#include "report/replay/excerpt.h"
#include "sweep/result.h"

/*
 * The page, or NULL on an error. It opens on the window if `opens_on_window`, and else on the
 * operations. `extent` gets a sentence on what it plays, which lacks its subject.
 */
char *replay_page(const Result *result, const Excerpt *excerpt, bool opens_on_window,
                  GString *extent, GError **error);
