/* Files that we write. A full disk shows when the file is closed. */
#pragma once

#include "base/error.h"
#include "ringtree/extended/ids.h"

#include <stdio.h>

FILE *output_open(const char *folder, const char *name, GError **error);
/* Closes the file, and fails if any write to it did. */
bool output_close(FILE *file, const char *name, GError **error);

enum {
    MOST_DIGITS = 20
};

/* Puts a number's digits just before `end`, and returns where they start. */
char *output_spell(char *end, uint64_t number);

/* For files with millions of numbers: printf is several times slower once SimGrid is loaded. */
void output_number(FILE *file, uint64_t number);
/* The same for ids, with spaces between them. */
void output_ids(FILE *file, const NodeId *ids, uint32_t count);
/* The same, with a short text before each. */
void output_ids_after(FILE *file, const NodeId *ids, uint32_t count, const char *separator);
/* The same for "%.9f". */
void output_real(FILE *file, double real);
