/* A shared library that holds an overlay. Opening one runs its code, so only the user names one. */
#pragma once

#include "ringtree/protocol.h"

#include <glib.h>

typedef struct {
    char *path;   /* As the user wrote it. */
    char *digest; /* SHA-256. */
    void *handle;
    Protocol *overlay;
} Library;

Library *library_open(const char *path, GError **error);
void library_close(Library *library);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Library, library_close)
