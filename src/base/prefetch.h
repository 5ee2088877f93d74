#pragma once

#include <stddef.h>

enum {
    CACHE_LINE_BYTES = 64
};

/* Inlines all that the function calls. A message goes through dozens of small ones. */
#define HOT_PATH __attribute__((flatten))

/* Asks the processor for so many bytes after the address, or before it. It cannot fault. */
static inline void prefetch(const void *start, ptrdiff_t bytes)
{
    const ptrdiff_t end = bytes > 0 ? bytes : 0;
    for (ptrdiff_t offset = bytes - end; start != NULL && offset < end;
         offset += CACHE_LINE_BYTES) {
        __builtin_prefetch((const char *)start + offset);
        __asm__ volatile(""); /* Or GCC drops the loop, as having no effect. */
    }
}

/* For what will not be needed again soon, and should not push the rest out of the caches. */
static inline void prefetch_once(const void *start, size_t bytes)
{
    for (size_t offset = 0; offset < bytes + CACHE_LINE_BYTES - sizeof(void *);
         offset += CACHE_LINE_BYTES) {
        __builtin_prefetch((const char *)start + offset, 0, 0);
        __asm__ volatile("");
    }
}
