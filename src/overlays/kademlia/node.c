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

size_t kademlia_node_size(const void *settings)
{
    return sizeof(KademliaNode) + ((const KademliaSettings *)settings)->bits * sizeof(Bucket);
}

void kademlia_node_init(void *data, NodeId id, const void *settings)
{
    KademliaNode *node = data;
    node->id = id;
    node->settings = settings;
}

void kademlia_node_clear(KademliaNode *node)
{
    for (uint32_t i = 0; i < node->settings->bits; i++) {
        free(node->buckets[i].contacts);
        free(node->buckets[i].backoff_ends);
        ids_clear(&node->buckets[i].replacements);
    }
    ids_clear(&node->newcomers);
    ids_clear(&node->to_notify);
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

uint32_t kademlia_lowest_span(const IdList *sorted, NodeId id)
{
    const uint32_t position = ids_lower_bound(sorted, id);
    const uint32_t below =
        position > 0 ? kademlia_bucket_between(id, sorted->items[position - 1]) : 64;
    const uint32_t above = position + 1 < sorted->count
                               ? kademlia_bucket_between(id, sorted->items[position + 1])
                               : 64;
    return below < above ? below : above;
}

static Bucket *bucket_of(KademliaNode *node, NodeId peer)
{
    return &node->buckets[kademlia_bucket_between(node->id, peer)];
}

Contact *kademlia_find_contact(const KademliaNode *node, NodeId peer)
{
    const Bucket *bucket = &node->buckets[kademlia_bucket_between(node->id, peer)];
    for (uint32_t i = bucket->count; i-- > 0;) {
        if (bucket->contacts[i].id == peer) {
            return &bucket->contacts[i];
        }
    }
    return NULL;
}

/* Takes one contact out, and puts another at a position. Those between the two move up. */
static void replace(Bucket *bucket, const Contact *old, uint32_t position, Contact new)
{
    const uint32_t gap = (uint32_t)(old - bucket->contacts);
    const uint32_t from = gap < position ? gap + 1 : position;
    const uint32_t to = gap < position ? gap : position + 1;
    const size_t count = gap < position ? position - gap : gap - position;
    memmove(bucket->contacts + to, bucket->contacts + from, count * sizeof(Contact));
    bucket->contacts[position] = new;
    if (bucket->backoff_ends != NULL) {
        memmove(bucket->backoff_ends + to, bucket->backoff_ends + from, count * sizeof(double));
        bucket->backoff_ends[position] = 0;
    }
}

/* Its room doubles, up to k. */
static void append_contact(Bucket *bucket, Contact contact, uint64_t most)
{
    if ((bucket->count & (bucket->count - 1)) == 0) {
        const size_t room = bucket->count > 0 ? 2 * (size_t)bucket->count : 1;
        bucket->contacts =
            kademlia_resize(bucket->contacts, (room < most ? room : most) * sizeof(Contact));
    }
    bucket->count++;
    replace(bucket, &bucket->contacts[bucket->count - 1], bucket->count - 1, contact);
}

bool kademlia_touch(KademliaNode *node, NodeId peer)
{
    Contact *contact = kademlia_find_contact(node, peer);
    if (contact != NULL) {
        Bucket *bucket = bucket_of(node, peer);
        replace(bucket, contact, bucket->count - 1,
                (Contact){peer, .was_heard = true, .is_being_pinged = contact->is_being_pinged});
    }
    return contact != NULL;
}

/* Section 4.1: a full bucket pings nobody. It keeps the k latest candidates instead. */
void kademlia_meet(KademliaNode *node, NodeId peer)
{
    if (kademlia_touch(node, peer)) {
        return;
    }
    Bucket *bucket = bucket_of(node, peer);
    const Contact contact = {peer, .was_heard = true};
    if (bucket->count < node->settings->bucket) {
        append_contact(bucket, contact, node->settings->bucket);
        node->filled |= UINT64_C(1) << kademlia_bucket_between(node->id, peer);
        return;
    }
    for (uint32_t i = 0; i < bucket->count; i++) {
        if (kademlia_is_stale(&bucket->contacts[i])) {
            replace(bucket, &bucket->contacts[i], bucket->count - 1, contact);
            return;
        }
    }
    IdList *cache = &bucket->replacements;
    if (!ids_remove(cache, peer) && cache->count == node->settings->bucket) {
        ids_remove(cache, cache->items[0]);
    }
    ids_append(cache, peer);
}

/* The replacement may have gone long ago, so it comes first, and one silence makes it stale. */
static bool promote_replacement(Bucket *bucket, Contact *old)
{
    IdList *cache = &bucket->replacements;
    if (cache->count == 0) {
        return false;
    }
    replace(bucket, old, 0,
            (Contact){cache->items[--cache->count], .failures = FAILURES_OF_STALE - 1});
    return true;
}

/*
 * Section 4.1. Requests that were open together count as one failure. A stale contact goes only for
 * a replacement, so a node's own outage does not empty its buckets.
 */
void kademlia_note_silence(KademliaNode *node, NodeId peer, double asked_seconds,
                           double now_seconds)
{
    Bucket *bucket = bucket_of(node, peer);
    Contact *contact = kademlia_find_contact(node, peer);
    ids_remove(&node->newcomers, peer);
    if (contact == NULL) {
        ids_remove(&bucket->replacements, peer);
    } else if (!kademlia_is_stale(contact) &&
               asked_seconds >= kademlia_backoff_end(bucket, contact)) {
        contact->failures++;
        if (bucket->backoff_ends == NULL) {
            const size_t size = node->settings->bucket * sizeof(double);
            bucket->backoff_ends = memset(kademlia_resize(NULL, size), 0, size);
        }
        bucket->backoff_ends[contact - bucket->contacts] =
            now_seconds + (now_seconds - asked_seconds) * (1U << contact->failures);
        if (kademlia_is_stale(contact)) {
            promote_replacement(bucket, contact);
        }
    }
}

void kademlia_forget(KademliaNode *node, NodeId peer)
{
    Bucket *bucket = bucket_of(node, peer);
    Contact *contact = kademlia_find_contact(node, peer);
    ids_remove(&node->newcomers, peer);
    ids_remove(&bucket->replacements, peer);
    if (contact != NULL && !promote_replacement(bucket, contact)) {
        replace(bucket, contact, bucket->count - 1, *contact);
        bucket->count--;
    }
}

uint32_t kademlia_nearest_bucket(const KademliaNode *node)
{
    for (uint32_t i = 0; i < node->settings->bits; i++) {
        for (uint32_t j = 0; j < node->buckets[i].count; j++) {
            if (!kademlia_is_stale(&node->buckets[i].contacts[j])) {
                return i;
            }
        }
    }
    return (uint32_t)node->settings->bits;
}

static bool is_backed_off(const Bucket *bucket, const Contact *contact, double now_seconds)
{
    return !kademlia_is_stale(contact) && now_seconds < kademlia_backoff_end(bucket, contact);
}

static void append(Selection *selection, NodeId id, NodeId except)
{
    selection->items[selection->count] = id;
    selection->count += id != except;
}

/* Replacements stand in for the contacts that are left out. */
static void append_usable(const KademliaNode *node, uint32_t index, Filter filter,
                          Selection *selection)
{
    const Bucket *bucket = &node->buckets[index];
    const uint64_t replicas = node->settings->replicas;
    const uint64_t enough =
        selection->count + (filter.seeks_holders && replicas > 1 ? replicas : 0);
    uint32_t cached = bucket->replacements.count;
    for (uint32_t i = bucket->count; i-- > 0;) {
        const Contact *contact = &bucket->contacts[i];
        if (contact->failures == 0 ||
            (!kademlia_is_stale(contact) && !is_backed_off(bucket, contact, filter.now_seconds))) {
            append(selection, contact->id, filter.except);
        } else if (cached > 0) {
            append(selection, bucket->replacements.items[--cached], filter.except);
        }
    }
    for (uint32_t i = bucket->count; i-- > 0 && selection->count < enough;) {
        if (is_backed_off(bucket, &bucket->contacts[i], filter.now_seconds)) {
            append(selection, bucket->contacts[i].id, filter.except);
        }
    }
}

void kademlia_select_bucket(const KademliaNode *node, uint32_t index, Filter filter,
                            Selection *selection)
{
    selection->count = 0;
    append_usable(node, index, filter, selection);
}

/* Moves the `wanted` closest to the front, as a radix sort would that left out the other halves. */
static void keep_closest(NodeId *ids, uint32_t count, uint32_t wanted, uint64_t target,
                         uint32_t bit)
{
    while (wanted > 0 && wanted < count && bit-- > 0) {
        uint32_t closer = 0;
        for (uint32_t i = 0; i < count; i++) {
            const NodeId id = ids[i];
            ids[i] = ids[closer];
            ids[closer] = id;
            closer += ((id ^ target) >> bit & 1) == 0;
        }
        if (closer >= wanted) {
            count = closer;
        } else {
            ids += closer;
            count -= closer;
            wanted -= closer;
        }
    }
}

static void append_closer_newcomers(const KademliaNode *node, uint64_t target, NodeId except,
                                    Selection *selection)
{
    uint64_t furthest = selection->count < node->settings->bucket ? UINT64_MAX : 0;
    for (uint32_t i = 0; i < selection->count; i++) {
        const uint64_t distance = selection->items[i] ^ target;
        furthest = distance > furthest ? distance : furthest;
    }
    for (uint32_t i = 0; i < node->newcomers.count && selection->count < 2 * MOST_CONTACTS; i++) {
        const NodeId newcomer = node->newcomers.items[i];
        if (newcomer != except && (newcomer ^ target) <= furthest) {
            selection->items[selection->count++] = newcomer;
        }
    }
}

/*
 * Where the target differs from the node, a bucket is closer to it than all lower ones. Where they
 * agree, it is further than all those.
 */
void kademlia_select_closest(const KademliaNode *node, uint64_t target, Filter filter,
                             Selection *selection)
{
    const uint32_t most = (uint32_t)node->settings->bucket;
    uint64_t differing = node->filled & (node->id ^ target);
    uint64_t agreeing = node->filled ^ differing;
    selection->count = 0;
    while (selection->count < most && (differing | agreeing) != 0) {
        const uint32_t index = differing != 0 ? kademlia_bucket_between(differing, 0)
                                              : (uint32_t)__builtin_ctzll(agreeing);
        *(differing != 0 ? &differing : &agreeing) ^= UINT64_C(1) << index;
        const uint32_t earlier = selection->count;
        append_usable(node, index, filter, selection);
        if (selection->count > most) {
            keep_closest(selection->items + earlier, selection->count - earlier, most - earlier,
                         target, index);
            selection->count = most;
        }
    }
    if (node->newcomers.count > 0) {
        append_closer_newcomers(node, target, filter.except, selection);
    }
}

void kademlia_list_contacts(const void *data, IdList *contacts)
{
    const KademliaNode *node = data;
    for (uint32_t i = 0; i < node->settings->bits; i++) {
        for (uint32_t j = 0; j < node->buckets[i].count; j++) {
            if (!kademlia_is_stale(&node->buckets[i].contacts[j])) {
                ids_append(contacts, node->buckets[i].contacts[j].id);
            }
        }
    }
}
