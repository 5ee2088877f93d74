#include "kademlia/values.h"

#include "kademlia/lookup.h"

static void start(KademliaNode *node, Port *port, const LookupPlan *plan)
{
    if (plan->record.key.id != node->id) {
        node->buckets[kademlia_bucket_between(node->id, plan->record.key.id)].was_used = true;
    }
    kademlia_lookup(node, port, plan);
}

/* Returns false, having failed the operation, if too few members answered. */
static bool report(Port *port, const Finding *finding)
{
    const bool has_result = finding->is_complete && finding->has_closest;
    if (has_result) {
        port_report_owner(port, finding->written->key.id, finding->closest);
        port_report_hops(port, finding->hops);
    } else {
        port_finish(port, OUTCOME_FAILED, NULL);
    }
    return has_result;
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
                        .search = value == NULL ? SEARCH_VALUE : SEARCH_NODES,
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
    start(node, port, &(LookupPlan){.record.key = key, .search = SEARCH_VALUE, .ended = end_get});
}

/*
 * A spare copy goes, unless a copy has come in meanwhile. That may be a later version, or come from
 * a leaver that now counts on this node.
 */
static void end_republication(KademliaNode *node, Port *port, const Finding *finding)
{
    Store *store = port_store(port);
    const Record *held = store_find(store, finding->written->key);
    node->republications--;
    if (finding->is_complete && finding->has_closest && !finding->includes_self &&
        node->status == STATUS_MEMBER && held->arrival == finding->written->arrival) {
        store_remove(store, held);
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
                            &(LookupPlan){*record, SEARCH_NONE, .ended = end_republication});
        } else if (record->arrival > node->last_arrival) {
            node->last_arrival = record->arrival;
        }
    }
}
