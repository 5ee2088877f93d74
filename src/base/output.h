/* Files that we write. A full disk shows when the file is closed. */
#pragma once

#include "base/error.h"

#include <stdio.h>

FILE *output_open(const char *folder, const char *name, GError **error);
/* Closes the file, and fails if any write to it did. */
bool output_close(FILE *file, const char *name, GError **error);

/* For files with millions of numbers: printf is several times slower once SimGrid is loaded. */
void output_number(FILE *file, uint64_t number);
