/*
 * Files that replace earlier ones. They are written in a hidden folder inside their own, and move
 * out only once all are whole. So a full disk, an error or a kill leaves every earlier file as it
 * was, and no reader ever sees part of one.
 */
#pragma once

#include "base/error.h"

#define DRAFT_PREFIX ".unfinished-"

typedef struct {
    char *place;
    char *folder; /* Where the new files go. */
    int lock;
    bool is_kept; /* Closing then leaves the folder for a later rescue. */
} Draft;

/* Also clears the drafts that killed processes left in the place. */
Draft *draft_open(const char *place, GError **error);
/*
 * The same, with a hidden folder whose name starts otherwise. An abandoned one stays unless
 * `rescue` returns true. It sets errno instead of an error.
 */
Draft *draft_open_as(const char *place, const char *prefix,
                     bool (*rescue)(const char *folder, const void *context), const void *context);
/*
 * Moves the files in. Then removes the other files of the place that match one of the shell
 * patterns, which end with NULL. `outdated` may be NULL.
 */
bool draft_commit(Draft *draft, const char *const *outdated, GError **error);
/* Removes the hidden folder, with whatever was not committed. */
void draft_close(Draft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Draft, draft_close)
