#pragma once

#include <stddef.h>

/* In hexadecimal, to be g_free'd. */
char *sha256_of(const char *bytes, size_t size);
