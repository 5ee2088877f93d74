/*
 * Values as users write them, in options and in files. Padding is ignored and the locale plays no
 * part. `what` names the value in the error: "--seed", "the deadline".
 */
#pragma once

#include "base/error.h"

bool parse_integer(const char *what, const char *text, uint64_t least, uint64_t most,
                   uint64_t *value, GError **error);
bool parse_real(const char *what, const char *text, double least, double most, double *value,
                GError **error);

/* Finds the text, in any letter case, among names that end with NULL. */
bool parse_choice(const char *what, const char *text, const char *const *names, uint32_t *index,
                  GError **error);
