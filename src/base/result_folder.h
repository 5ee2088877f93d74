/*
 * A result is written in a hidden folder beside its place, then swapped in at once. Whatever
 * stops a run, the place holds the earlier result or the whole new one.
 */
#pragma once

#include "base/draft.h"

/* What a report adds to a folder, as shell patterns that end with NULL. */
extern const char *const REPORT_FILES[];

typedef struct {
    const char *name; /* As the user wrote it. */
    char *place;
    Draft *staging; /* Also for files that are no part of the result. */
    char *draft;    /* In the staging folder: where the result's files go. */
} ResultFolder;

/* Refuses a place that cannot be written, or holds anything but an earlier result. */
ResultFolder *result_folder_open(const char *name, GError **error);
bool result_folder_commit(ResultFolder *folder, GError **error);
/* Removes the staging folder, with the draft or the result that it replaced. */
void result_folder_close(ResultFolder *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ResultFolder, result_folder_close)
