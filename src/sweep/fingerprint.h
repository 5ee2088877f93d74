/* Names a run after everything that decides its result, so that a stale one is never reused. */
#pragma once

#include "sweep/task.h"

/* Runs that differ only in [measure] share so many first digits. */
enum {
    SIMULATION_DIGITS = 20
};

/* Remembers the digests of files, which many tasks share. */
GHashTable *fingerprint_cache_new(void);

/*
 * Covers this program, the options, the seed, the input files and the profiles that the platform
 * names. Fails if an input cannot be read. Free with g_free.
 */
char *fingerprint_task(const Task *task, GHashTable *cache, GError **error);
/* The plain SHA-256 of a file, or NULL if it cannot be read. Free with g_free. */
char *fingerprint_file(const char *path);
