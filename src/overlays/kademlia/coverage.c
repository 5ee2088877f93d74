#include "kademlia/coverage.h"

enum {
    MOST_ADVISERS = 3
};

/* Of those with the fewest failures, the one that was heard last is the most likely to be alive. */
static bool find_untried(const Bucket *bucket, const IdList *tried, NodeId *peer)
{
    uint8_t fewest = FAILURES_OF_STALE;
    for (uint32_t i = bucket->count; i-- > 0 && fewest > 0;) {
        const Contact *contact = &bucket->contacts[i];
        if (contact->failures < fewest && !ids_contain(tried, contact->id)) {
            fewest = contact->failures;
            *peer = contact->id;
        }
    }
    return fewest < FAILURES_OF_STALE;
}

static void cover_bucket(const KademliaNode *node, uint32_t index, Branches *branches)
{
    NodeId peer = 0;
    if (find_untried(&node->buckets[index], &(IdList){0}, &peer)) {
        branches_add(branches, peer, index);
    }
}

void kademlia_cover_scope(const void *node, NodeId sender, uint64_t scope, Branches *branches)
{
    (void)sender;
    for (uint32_t i = (uint32_t)scope; i-- > 0;) {
        cover_bucket(node, i, branches);
    }
}

void kademlia_cover_all(const void *data, Branches *branches)
{
    const KademliaNode *node = data;
    kademlia_cover_scope(node, node->id, node->settings->bits, branches);
}

/* One bucket a round, nearest first: each range is twice the one before. */
void kademlia_cover_round(const void *data, uint32_t round, Branches *branches)
{
    const KademliaNode *node = data;
    cover_bucket(node, round, branches);
    if (round + 1 < node->settings->bits) {
        branches_mark_unfinished(branches);
    }
}

/* Any other contact of the bucket will do. The nodes of lower buckets sample the same range. */
DetourKind kademlia_detour(const void *data, NodeId silent, uint64_t scope, const IdList *tried,
                           NodeId *peer)
{
    const KademliaNode *node = data;
    if (find_untried(&node->buckets[scope], tried, peer)) {
        return DETOUR_COVER;
    }
    uint32_t advisers = 0;
    for (uint32_t i = 1; i < tried->count; i++) {
        advisers += (tried->items[i] ^ silent) >> scope != 0;
    }
    const bool may_ask = tried->items[0] == node->id && advisers < MOST_ADVISERS;
    for (uint32_t i = 0; may_ask && i < scope; i++) {
        if (find_untried(&node->buckets[i], tried, peer)) {
            return DETOUR_ASK;
        }
    }
    return DETOUR_UNKNOWN;
}
