#include "kademlia/check.h"

#include <inttypes.h>
#include <ringtree/extended/inspection.h>

enum {
    MOST_BITS = 64
};

/* Appends the members of a span, closest to the key first, until the list has `most`. */
static void list_closest(const IdList *members, Span span, uint64_t key, uint64_t most,
                         IdList *closest)
{
    if (closest->count == most) {
        return;
    }
    const NodeId lowest = members->items[span.first];
    if (span.count == 1) {
        ids_append(closest, lowest);
        return;
    }
    const uint32_t bit =
        kademlia_bucket_between(lowest, members->items[span.first + span.count - 1]);
    const Span ones = kademlia_span(members, lowest, bit);
    const Span zeros = {span.first, span.count - ones.count};
    list_closest(members, key >> bit & 1 ? ones : zeros, key, most, closest);
    list_closest(members, key >> bit & 1 ? zeros : ones, key, most, closest);
}

NodeId kademlia_owner(const void *settings, const IdList *members, uint64_t key)
{
    (void)settings;
    IdList closest = {0};
    list_closest(members, (Span){0, members->count}, key, 1, &closest);
    const NodeId owner = closest.items[0];
    ids_clear(&closest);
    return owner;
}

typedef struct {
    const KademliaSettings *settings;
    const Inspection *inspection;
    Verdict *verdict;
    uint32_t contacts[MOST_BITS]; /* These two are by bucket. */
    bool has_live_contact[MOST_BITS];
} TableCheck;

static void check_contact(TableCheck *check, NodeId node, NodeId contact)
{
    const uint32_t bucket = kademlia_bucket_between(node, contact);
    if (check->contacts[bucket]++ == check->settings->bucket) {
        verdict_fault(check->verdict, "bucket %u of node %" PRIu64 " has too many contacts", bucket,
                      node);
    }
    const IdList *members = inspection_members(check->inspection);
    const uint32_t position = ids_lower_bound(members, contact);
    if (position < members->count && members->items[position] == contact) {
        check->has_live_contact[bucket] = true;
    } else if (check->settings->refresh_seconds > 0) {
        verdict_fault(check->verdict,
                      "node %" PRIu64 " still knows %" PRIu64 ", which is no member", node,
                      contact);
    } else {
        verdict_stale(check->verdict);
    }
}

/* Section 3: if no bucket is empty without need, every lookup ends at the closest node. */
static void check_table(TableCheck check, uint32_t position)
{
    const IdList *members = inspection_members(check.inspection);
    const NodeId node = members->items[position];
    IdList sorted = {0};
    inspection_list_peers(check.inspection, position, &sorted);
    ids_sort(&sorted);
    for (uint32_t i = 0; i < sorted.count; i++) {
        if (sorted.items[i] == node) {
            verdict_fault(check.verdict, "node %" PRIu64 " is its own contact", node);
        } else if (i > 0 && sorted.items[i] == sorted.items[i - 1]) {
            verdict_fault(check.verdict, "node %" PRIu64 " lists %" PRIu64 " twice", node,
                          sorted.items[i]);
        } else {
            check_contact(&check, node, sorted.items[i]);
        }
    }
    ids_clear(&sorted);
    for (uint32_t i = kademlia_lowest_span(members, node); i < check.settings->bits; i++) {
        if (!check.has_live_contact[i] && kademlia_span(members, node, i).count > 0) {
            verdict_fault(check.verdict,
                          "bucket %u of node %" PRIu64 " has no live contact, though %" PRIu64
                          " belongs there",
                          i, node, members->items[kademlia_span(members, node, i).first]);
        }
    }
}

static void check_copies(const KademliaSettings *settings, const Inspection *inspection,
                         NodeId holder, const Record *record, Verdict *verdict)
{
    const IdList *members = inspection_members(inspection);
    IdList closest = {0};
    list_closest(members, (Span){0, members->count}, record->key.id, settings->replicas, &closest);
    for (uint32_t i = 0; i < closest.count; i++) {
        const Record *copy =
            store_find(inspection_store(inspection, closest.items[i]), record->key);
        if (copy == NULL || record_supersedes(record, copy)) {
            verdict_fault(verdict,
                          "node %" PRIu64 " is among the closest to key %" PRIu64
                          ", but lacks the version that %" PRIu64 " holds",
                          closest.items[i], record->key.id, holder);
        }
    }
    ids_clear(&closest);
}

void kademlia_check_member(const void *data, const Inspection *inspection, uint32_t position,
                           Verdict *verdict)
{
    const KademliaSettings *settings = data;
    check_table((TableCheck){settings, inspection, .verdict = verdict}, position);
    const Store *store = inspection_store_at(inspection, position);
    for (const Record *record = store_next(store, NULL);
         record != NULL && settings->refresh_seconds > 0; record = store_next(store, record)) {
        check_copies(settings, inspection, inspection_members(inspection)->items[position], record,
                     verdict);
    }
}

void kademlia_check(const void *data, const Inspection *inspection, Verdict *verdict)
{
    for (uint32_t i = 0; i < inspection_members(inspection)->count; i++) {
        kademlia_check_member(data, inspection, i, verdict);
    }
}
