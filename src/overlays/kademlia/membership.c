#include "kademlia/membership.h"

#include "kademlia/contacts.h"
#include "kademlia/lookup.h"
#include "kademlia/values.h"

/* Each bucket is a uniform sample of its range, drawn by Floyd's algorithm. */
void kademlia_found(void *data, Port *port, const IdList *founders)
{
    KademliaNode *node = data;
    const uint32_t most = (uint32_t)node->settings->bucket;
    for (uint32_t i = 0; i < node->settings->bits; i++) {
        const Span span = kademlia_span(founders, node->id, i);
        for (uint32_t last = span.count > most ? span.count - most : 0; last < span.count; last++) {
            const NodeId drawn = founders->items[span.first + port_random_below(port, last + 1)];
            kademlia_insert(node, kademlia_touch(node, drawn) ? founders->items[span.first + last]
                                                              : drawn);
        }
    }
}

/* A join is over with its last refresh. In maintenance there is nothing to finish. */
static void end_refresh(KademliaNode *node, Port *port, const Finding *finding)
{
    (void)finding;
    if (--node->refreshes == 0) {
        port_finish(port, OUTCOME_OK, NULL);
    }
}

/* Section 2.3: looks up a random id in each unused bucket from this one on. */
static void refresh_from(KademliaNode *node, Port *port, uint32_t first)
{
    for (uint32_t i = first; i < node->settings->bits && !node->is_leaving; i++) {
        if (!node->buckets[i].was_used) {
            const uint64_t width = UINT64_C(1) << i;
            const uint64_t target = node->id ^ width ^ (port_random_bits(port) & (width - 1));
            node->refreshes++;
            kademlia_lookup(
                node, port,
                &(LookupPlan){.record.key.id = target, .skips_self = true, .ended = end_refresh});
        }
        node->buckets[i].was_used = false;
    }
    end_refresh(node, port, NULL);
}

static void announce(const KademliaNode *node, Port *port, NodeId newcomer, uint32_t index)
{
    const Bucket *bucket = &node->buckets[index];
    const AnnounceBody body = {kademlia_header(node, 0), newcomer, index};
    port_send(port, &(Letter){bucket->contacts[bucket->count - 1].id, KADEMLIA_ANNOUNCE,
                              WITH_BODY(body)});
}

void kademlia_on_announce(KademliaNode *node, Port *port, const AnnounceBody *body)
{
    kademlia_meet(node, port, body->newcomer, false);
    for (uint32_t i = 0; i < body->scope; i++) {
        if (node->buckets[i].count > 0) {
            announce(node, port, body->newcomer, i);
        }
    }
}

static void end_entry(KademliaNode *node, Port *port, const Finding *finding)
{
    NodeId contact = 0;
    if (!finding->has_closest && port_find_contact(port, true, &contact)) {
        kademlia_join(node, port, contact);
        return;
    }
    port_take_effect(port);
    /*
     * Section 2.4: all nodes in the range of the nearest bucket have an empty bucket that only the
     * newcomer can fill. If there may be more than k, its lookup has not met them all.
     */
    const uint32_t nearest = kademlia_nearest_bucket(node);
    if (nearest < node->settings->bits && node->buckets[nearest].count == node->settings->bucket) {
        announce(node, port, node->id, nearest);
    }
    refresh_from(node, port, nearest + 1);
}

void kademlia_join(void *data, Port *port, NodeId contact)
{
    KademliaNode *node = data;
    node->refreshes = 1;
    kademlia_lookup(node, port,
                    &(LookupPlan){.record.key.id = node->id,
                                  .skips_self = true,
                                  .has_seed = true,
                                  .seed = contact,
                                  .ended = end_entry});
}

static void end_own_lookup(KademliaNode *node, Port *port, const Finding *finding)
{
    (void)finding;
    refresh_from(node, port, kademlia_nearest_bucket(node));
}

/*
 * The lookup of the node's own id refreshes the empty buckets below its nearest neighbour. It
 * starts from the bootstrap service, since the two sides of a partition may have forgotten each
 * other.
 */
void kademlia_maintain(void *data, Port *port)
{
    KademliaNode *node = data;
    kademlia_ping_unheard(node, port);
    kademlia_republish(node, port);
    if (node->refreshes == 0) {
        LookupPlan plan = {.record.key.id = node->id, .skips_self = true, .ended = end_own_lookup};
        plan.has_seed = port_find_contact(port, true, &plan.seed);
        node->refreshes = 1;
        kademlia_lookup(node, port, &plan);
    }
}

/* The paper has no departure. Those who know the node but are unknown to it find out by silence. */
void kademlia_leave(void *data, Port *port)
{
    KademliaNode *node = data;
    node->is_leaving = true;
    port_take_effect(port);
    const Header body = kademlia_header(node, 0);
    IdList contacts = {0};
    kademlia_list_contacts(node, &contacts);
    for (uint32_t i = 0; i < contacts.count; i++) {
        port_send(port, &(Letter){contacts.items[i], KADEMLIA_GOODBYE, WITH_BODY(body)});
    }
    ids_clear(&contacts);
    kademlia_bequeath(node, port);
}
