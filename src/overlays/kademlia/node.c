#include "kademlia/node.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *kademlia_resize(void *block, size_t size)
{
    void *resized = realloc(block, size);
    if (resized == NULL) {
        perror("kademlia");
        abort();
    }
    return resized;
}

KademliaNode *kademlia_node_new(NodeId id, const KademliaSettings *settings)
{
    const size_t size = sizeof(KademliaNode) + settings->bits * sizeof(Bucket);
    KademliaNode *node = memset(kademlia_resize(NULL, size), 0, size);
    node->id = id;
    node->settings = settings;
    return node;
}

void kademlia_node_free(KademliaNode *node)
{
    for (uint32_t i = 0; i < node->settings->bits; i++) {
        free(node->buckets[i].contacts);
    }
    free(node);
}

Span kademlia_span(const IdList *sorted, NodeId id, uint32_t bucket)
{
    const uint64_t width = UINT64_C(1) << bucket;
    const NodeId lowest = (id ^ width) & ~(width - 1);
    const uint32_t first = ids_lower_bound(sorted, lowest);
    const bool reaches_the_top = lowest + width == 0;
    return (Span){
        first, (reaches_the_top ? sorted->count : ids_lower_bound(sorted, lowest + width)) - first};
}

/* Returns its bucket, or NULL if it was no contact. */
static Bucket *take_out(KademliaNode *node, NodeId peer)
{
    Bucket *bucket = &node->buckets[kademlia_bucket_between(node->id, peer)];
    for (uint32_t i = 0; i < bucket->count; i++) {
        if (bucket->contacts[i].id == peer) {
            bucket->count--;
            memmove(&bucket->contacts[i], &bucket->contacts[i + 1],
                    (bucket->count - i) * sizeof(Contact));
            return bucket;
        }
    }
    return NULL;
}

bool kademlia_touch(KademliaNode *node, NodeId peer)
{
    Bucket *bucket = take_out(node, peer);
    if (bucket != NULL) {
        bucket->contacts[bucket->count++] = (Contact){peer, true};
    }
    return bucket != NULL;
}

bool kademlia_insert(KademliaNode *node, NodeId peer)
{
    Bucket *bucket = &node->buckets[kademlia_bucket_between(node->id, peer)];
    if (bucket->count == node->settings->bucket) {
        return false;
    }
    bucket->contacts = kademlia_resize(bucket->contacts, (bucket->count + 1) * sizeof(Contact));
    bucket->contacts[bucket->count++] = (Contact){peer, true};
    return true;
}

void kademlia_forget(KademliaNode *node, NodeId peer)
{
    take_out(node, peer);
}

uint32_t kademlia_nearest_bucket(const KademliaNode *node)
{
    uint32_t i = 0;
    while (i < node->settings->bits && node->buckets[i].count == 0) {
        i++;
    }
    return i;
}

/* Appends the distances of a bucket's contacts, and keeps the smallest if there are too many. */
static void gather(const Bucket *bucket, uint64_t target, NodeId except, uint32_t most,
                   IdList *distances)
{
    const uint32_t earlier = distances->count;
    for (uint32_t i = 0; i < bucket->count; i++) {
        if (bucket->contacts[i].id != except) {
            ids_append(distances, bucket->contacts[i].id ^ target);
        }
    }
    if (distances->count > most) {
        ids_sort(&(IdList){distances->items + earlier, .count = distances->count - earlier});
        distances->count = most;
    }
}

/*
 * Where the target differs from the node, a bucket is closer to it than all lower ones. Where they
 * agree, it is further than all those.
 */
void kademlia_closest(const KademliaNode *node, uint64_t target, NodeId except, IdList *closest)
{
    const uint32_t bits = (uint32_t)node->settings->bits;
    const uint32_t most = (uint32_t)node->settings->bucket;
    const uint64_t differences = node->id ^ target;
    for (uint32_t i = bits; i-- > 0 && closest->count < most;) {
        if (differences >> i & 1) {
            gather(&node->buckets[i], target, except, most, closest);
        }
    }
    for (uint32_t i = 0; i < bits && closest->count < most; i++) {
        if (!(differences >> i & 1)) {
            gather(&node->buckets[i], target, except, most, closest);
        }
    }
    for (uint32_t i = 0; i < closest->count; i++) {
        closest->items[i] ^= target;
    }
}

void kademlia_list_contacts(const void *data, IdList *contacts)
{
    const KademliaNode *node = data;
    for (uint32_t i = 0; i < node->settings->bits; i++) {
        for (uint32_t j = 0; j < node->buckets[i].count; j++) {
            ids_append(contacts, node->buckets[i].contacts[j].id);
        }
    }
}
