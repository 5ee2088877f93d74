/*
 * Gives each id of a fixed set a slot of its own, from a table small enough to stay in the
 * processor's cache: the method of Pibiri and Trani, "PTHash". Any other id gets some slot too.
 */
#pragma once

#include "ringtree/ids.h"

typedef struct {
    uint16_t *pilots; /* By bucket: the first number that sent all its ids to free slots. */
    uint32_t bucket_count;
    uint32_t slot_count; /* A hundredth more than there are ids. */
    uint64_t salt;
} PerfectHash;

/* The ids must all differ. */
PerfectHash perfect_hash_new(const IdList *ids);
void perfect_hash_clear(PerfectHash *hash);

static inline uint64_t perfect_hash_mix(const PerfectHash *hash, NodeId id)
{
    const uint64_t product = (id + hash->salt) * UINT64_C(0x9E3779B97F4A7C15);
    return (product ^ product >> 32) * UINT64_C(0xD6E8FEB86659FD93);
}

static inline uint32_t perfect_hash_bucket(const PerfectHash *hash, uint64_t mixed)
{
    return (uint32_t)((mixed >> 32) * hash->bucket_count >> 32);
}

static inline uint32_t perfect_hash_steer(const PerfectHash *hash, uint64_t mixed, uint64_t pilot)
{
    const uint64_t steered =
        (mixed ^ pilot * UINT64_C(0xBF58476D1CE4E5B9)) * UINT64_C(0x94D049BB133111EB);
    return (uint32_t)((steered >> 32) * hash->slot_count >> 32);
}

static inline uint32_t perfect_hash_slot(const PerfectHash *hash, NodeId id)
{
    const uint64_t mixed = perfect_hash_mix(hash, id);
    return perfect_hash_steer(hash, mixed, hash->pilots[perfect_hash_bucket(hash, mixed)]);
}
