#include "kademlia/values.h"

#include "kademlia/lookup.h"

enum {
    MOST_BEQUEST_ATTEMPTS = 20
};

static void start(KademliaNode *node, Port *port, const LookupPlan *plan)
{
    if (plan->record.key.id != node->id) {
        node->buckets[kademlia_bucket_between(node->id, plan->record.key.id)].was_used = true;
    }
    kademlia_lookup(node, port, plan);
}

/* Returns false, having failed the operation, if nobody answered. */
static bool report(Port *port, const Finding *finding)
{
    if (finding->has_closest) {
        port_report_owner(port, finding->written->key.id, finding->closest);
        port_report_hops(port, finding->hops);
    } else {
        port_finish(port, OUTCOME_FAILED, NULL);
    }
    return finding->has_closest;
}

static void end_lookup(KademliaNode *node, Port *port, const Finding *finding)
{
    (void)node;
    if (report(port, finding)) {
        port_finish_with_node(port, finding->closest);
    }
}

void kademlia_find_owner(void *node, Port *port, uint64_t key)
{
    start(node, port, &(LookupPlan){.record.key.id = key, .ended = end_lookup});
}

static void end_put(KademliaNode *node, Port *port, const Finding *finding)
{
    (void)node;
    const bool deleted_nothing = finding->written->value == NULL && finding->seen->value == NULL;
    if (report(port, finding)) {
        port_finish(port, deleted_nothing ? OUTCOME_MISSING : OUTCOME_OK, NULL);
    }
}

void kademlia_put(void *data, Port *port, Key key, const char *value)
{
    KademliaNode *node = data;
    node->last_version = store_next_version(port, node->last_version);
    start(node, port,
          &(LookupPlan){{key, value, .version = node->last_version},
                        .reads = value == NULL,
                        .ended = end_put});
}

static void end_get(KademliaNode *node, Port *port, const Finding *finding)
{
    (void)node;
    const char *value = finding->seen->value;
    if (report(port, finding)) {
        port_finish(port, value != NULL ? OUTCOME_OK : OUTCOME_MISSING, value);
    }
}

/* The paper stops at the first copy. That may be outdated, since values can be overwritten here. */
void kademlia_get(void *node, Port *port, Key key)
{
    start(node, port, &(LookupPlan){.record.key = key, .reads = true, .ended = end_get});
}

/* Unless a later version has come since the lookup began. */
static void drop_if_stored_elsewhere(Port *port, const Finding *finding)
{
    Store *store = port_store(port);
    const Record *held = store_find(store, finding->written->key);
    if (finding->has_closest && !finding->includes_self && held != NULL &&
        !record_supersedes(held, finding->written)) {
        store_remove(store, held);
    }
}

static void end_republication(KademliaNode *node, Port *port, const Finding *finding)
{
    node->republications--;
    if (!node->is_leaving) {
        drop_if_stored_elsewhere(port, finding);
    }
}

/* A value that came in since the last round was stored on the other holders too, so it is spared.
 */
void kademlia_republish(KademliaNode *node, Port *port)
{
    if (node->republications > 0) {
        return;
    }
    const Store *store = port_store(port);
    const uint64_t last_arrival = node->last_arrival;
    for (const Record *next = store_next(store, NULL); next != NULL;) {
        const Record *record = next;
        next = store_next(store, record);
        if (record->arrival <= last_arrival) {
            node->republications++;
            kademlia_lookup(node, port,
                            &(LookupPlan){*record, .reads = true, .ended = end_republication});
        } else if (record->arrival > node->last_arrival) {
            node->last_arrival = record->arrival;
        }
    }
}

static void end_bequest(KademliaNode *node, Port *port, const Finding *finding)
{
    drop_if_stored_elsewhere(port, finding);
    if (--node->bequests == 0) {
        kademlia_bequeath(node, port);
    }
}

/* If its contacts are all gone, the node tries through members that the bootstrap service names. */
void kademlia_bequeath(KademliaNode *node, Port *port)
{
    const Store *store = port_store(port);
    LookupPlan plan = {.has_seed = node->bequest_attempts > 0 ||
                                   kademlia_nearest_bucket(node) == node->settings->bits,
                       .ended = end_bequest};
    if (store_next(store, NULL) == NULL ||
        (plan.has_seed && !port_find_contact(port, true, &plan.seed))) {
        port_finish(port, OUTCOME_OK, NULL);
    } else if (node->bequest_attempts++ == MOST_BEQUEST_ATTEMPTS) {
        port_finish(port, OUTCOME_FAILED, NULL);
    } else {
        /* Each has somebody to ask, so none ends within this loop. */
        for (const Record *record = NULL; (record = store_next(store, record)) != NULL;) {
            plan.record = *record;
            node->bequests++;
            kademlia_lookup(node, port, &plan);
        }
    }
}
