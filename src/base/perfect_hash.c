#include "base/perfect_hash.h"

#include <assert.h>
#include <glib.h>

enum {
    IDS_IN_A_BUCKET = 3,
    IDS_FOR_A_SPARE_SLOT = 100,
    MOST_SALTS = 100,
};

static bool is_taken(const uint8_t *taken, uint32_t slot)
{
    return (taken[slot / 8] >> slot % 8 & 1) != 0;
}

static void flip(uint8_t *taken, uint32_t slot)
{
    taken[slot / 8] ^= (uint8_t)(1U << slot % 8);
}

/* Takes a slot for each of the bucket's ids, or none. */
static bool try_pilot(const PerfectHash *hash, const uint64_t *mixed, uint32_t count,
                      uint32_t pilot, uint8_t *taken)
{
    uint32_t placed = 0;
    while (placed < count && !is_taken(taken, perfect_hash_steer(hash, mixed[placed], pilot))) {
        flip(taken, perfect_hash_steer(hash, mixed[placed++], pilot));
    }
    for (uint32_t i = 0; placed < count && i < placed; i++) {
        flip(taken, perfect_hash_steer(hash, mixed[i], pilot));
    }
    return placed == count;
}

/* Returns the mixed ids by bucket, and puts in `starts` where each bucket begins. */
static uint64_t *sort_into_buckets(const PerfectHash *hash, const IdList *ids, uint32_t *starts)
{
    for (uint32_t i = 0; i < ids->count; i++) {
        starts[perfect_hash_bucket(hash, perfect_hash_mix(hash, ids->items[i]))]++;
    }
    for (uint32_t bucket = 1; bucket <= hash->bucket_count; bucket++) {
        starts[bucket] += starts[bucket - 1];
    }
    uint64_t *sorted = g_new0(uint64_t, ids->count + 1);
    for (uint32_t i = 0; i < ids->count; i++) {
        const uint64_t mixed = perfect_hash_mix(hash, ids->items[i]);
        sorted[--starts[perfect_hash_bucket(hash, mixed)]] = mixed;
    }
    return sorted;
}

/* The largest buckets go first, while most slots are free. */
static bool find_pilots(const PerfectHash *hash, const IdList *ids)
{
    g_autofree uint32_t *starts = g_new0(uint32_t, hash->bucket_count + 1);
    g_autofree uint64_t *mixed = sort_into_buckets(hash, ids, starts);
    g_autofree uint8_t *taken = g_new0(uint8_t, hash->slot_count / 8 + 1);
    for (uint32_t size = UINT32_MAX, smaller = 0; size > 0; size = smaller, smaller = 0) {
        for (uint32_t bucket = 0; bucket < hash->bucket_count; bucket++) {
            const uint32_t count = starts[bucket + 1] - starts[bucket];
            smaller = count < size ? MAX(smaller, count) : smaller;
            while (count == size &&
                   !try_pilot(hash, mixed + starts[bucket], count, hash->pilots[bucket], taken)) {
                if (++hash->pilots[bucket] == 0) {
                    return false;
                }
            }
        }
    }
    return true;
}

PerfectHash perfect_hash_new(const IdList *ids)
{
    PerfectHash hash = {.bucket_count = ids->count / IDS_IN_A_BUCKET + 1,
                        .slot_count = ids->count + ids->count / IDS_FOR_A_SPARE_SLOT + 1};
    do {
        assert(hash.salt < MOST_SALTS && "two nodes have one id");
        g_free(hash.pilots);
        hash.pilots = g_new0(uint16_t, hash.bucket_count);
        hash.salt++;
    } while (!find_pilots(&hash, ids));
    return hash;
}

void perfect_hash_clear(PerfectHash *hash)
{
    g_clear_pointer(&hash->pilots, g_free);
}
