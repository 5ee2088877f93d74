/* Keeps freed blocks for the next that are asked for. A burst of messages overflows malloc's cache.
 */
#pragma once

#include <glib.h>
#include <stdint.h>

enum {
    POOL_STEP_BYTES = 32,
    POOL_SIZES = 32,
};

/* All zero is an empty one. */
typedef struct {
    void *spare[POOL_SIZES]; /* By size. Each block starts with the address of the next. */
} Pool;

/* ASan sees a use after free only if the block really is freed. */
static inline gboolean pool_keeps(size_t bytes)
{
#ifdef __SANITIZE_ADDRESS__
    return bytes == 0;
#else
    return bytes / POOL_STEP_BYTES < POOL_SIZES;
#endif
}

static inline void *pool_take(Pool *pool, size_t bytes)
{
    if (!pool_keeps(bytes)) {
        return g_malloc(bytes);
    }
    void **block = pool->spare[bytes / POOL_STEP_BYTES];
    if (block == NULL) {
        return g_malloc(bytes | (POOL_STEP_BYTES - 1));
    }
    pool->spare[bytes / POOL_STEP_BYTES] = *block;
    return block;
}

/* `bytes` is what it was taken with. */
static inline void pool_return(Pool *pool, void *block, size_t bytes)
{
    if (pool_keeps(bytes)) {
        *(void **)block = pool->spare[bytes / POOL_STEP_BYTES];
        pool->spare[bytes / POOL_STEP_BYTES] = block;
    } else {
        g_free(block);
    }
}

static inline void pool_clear(Pool *pool)
{
    for (size_t size = 0; size < POOL_SIZES; size++) {
        while (pool->spare[size] != NULL) {
            g_free(pool_take(pool, size * POOL_STEP_BYTES));
        }
    }
}
