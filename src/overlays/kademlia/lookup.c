#include "kademlia/lookup.h"

#include "kademlia/contacts.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    CANDIDATE_FAILED, /* Silent, or leaving. */
    CANDIDATE_NEW,
    CANDIDATE_ASKED,
    CANDIDATE_ANSWERED,
    CANDIDATE_STORING,
    CANDIDATE_STORED,
} CandidateState;

typedef struct {
    NodeId id;
    uint32_t hops;
    CandidateState state;
} Candidate;

struct Lookup {
    Lookup *next;
    Lookup **link; /* What points to it, in the node's list. */
    LookupPlan plan;
    Record seen;
    Candidate *candidates; /* Closest first. */
    uint32_t count;
    uint32_t capacity;
    uint32_t in_flight; /* It outlives its end until these requests are over. */
    bool has_ended;
};

static const char *copy_text(const char *text)
{
    return text == NULL ? NULL
                        : memcpy(kademlia_resize(NULL, strlen(text) + 1), text, strlen(text) + 1);
}

static void discard(Lookup *lookup)
{
    *lookup->link = lookup->next;
    if (lookup->next != NULL) {
        lookup->next->link = lookup->link;
    }
    free((char *)lookup->plan.record.key.name);
    free((char *)lookup->plan.record.value);
    free((char *)lookup->seen.value);
    free(lookup->candidates);
    free(lookup);
}

void kademlia_drop_lookups(KademliaNode *node)
{
    while (node->lookups != NULL) {
        discard(node->lookups);
    }
}

/* The candidate with that id, which is added if it is new. Valid until the next call. */
static Candidate *consider(Lookup *lookup, NodeId id, uint32_t hops)
{
    const uint64_t target = lookup->plan.record.key.id;
    uint32_t low = 0;
    for (uint32_t high = lookup->count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if ((lookup->candidates[middle].id ^ target) < (id ^ target)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low == lookup->count || lookup->candidates[low].id != id) {
        if (lookup->count == lookup->capacity) {
            lookup->capacity = 2 * lookup->capacity + 8;
            lookup->candidates =
                kademlia_resize(lookup->candidates, lookup->capacity * sizeof(Candidate));
        }
        memmove(&lookup->candidates[low + 1], &lookup->candidates[low],
                (lookup->count++ - low) * sizeof(Candidate));
        lookup->candidates[low] = (Candidate){id, hops, CANDIDATE_NEW};
    }
    return &lookup->candidates[low];
}

static void consider_all(Lookup *lookup, const IdList *ids, uint32_t hops)
{
    for (uint32_t i = 0; i < ids->count; i++) {
        consider(lookup, ids->items[i], hops);
    }
}

static void consider_contacts(const KademliaNode *node, Lookup *lookup)
{
    IdList closest = {0};
    kademlia_closest(node, lookup->plan.record.key.id, node->id, &closest);
    consider_all(lookup, &closest, 1);
    ids_clear(&closest);
}

static void see(Lookup *lookup, const Record *copy)
{
    if (copy != NULL && record_supersedes(copy, &lookup->seen)) {
        free((char *)lookup->seen.value);
        lookup->seen.value = copy_text(copy->value);
        lookup->seen.version = copy->version;
    }
}

static void advance(KademliaNode *node, Port *port, Lookup *lookup);

static void learn(Lookup *lookup, const Message *answer, uint32_t hops)
{
    const IdList contacts = message_ids(answer);
    consider_all(lookup, &contacts, hops + 1);
    if (message_type(answer) == KADEMLIA_VALUE) {
        const Record copy = message_record(answer, &MESSAGE_BODY(answer, ValueBody)->record);
        see(lookup, &copy);
    }
}

static void on_reply(void *node, Port *port, NodeId peer, const Message *answer, void *context)
{
    Lookup *lookup = *(Lookup **)context;
    Candidate *candidate = consider(lookup, peer, 0);
    assert(candidate->state == CANDIDATE_ASKED || candidate->state == CANDIDATE_STORING);
    const bool is_gone = answer == NULL || MESSAGE_BODY(answer, Header)->is_leaving;
    candidate->state = is_gone                               ? CANDIDATE_FAILED
                       : candidate->state == CANDIDATE_ASKED ? CANDIDATE_ANSWERED
                                                             : CANDIDATE_STORED;
    lookup->in_flight--;
    if (answer != NULL) {
        learn(lookup, answer, candidate->hops);
    } else if (!lookup->has_ended) {
        port_report_timeout(port);
    }
    if (is_gone) {
        kademlia_forget(node, peer);
        consider_contacts(node, lookup);
    }
    advance(node, port, lookup);
}

static void ask(const KademliaNode *node, Port *port, Lookup *lookup, Candidate *candidate)
{
    const Key key = lookup->plan.record.key;
    const FindBody body = {kademlia_header(node, 0), key.id};
    Letter letter = {candidate->id, KADEMLIA_FIND_NODE, WITH_BODY(body)};
    if (lookup->plan.reads) {
        letter.type = KADEMLIA_FIND_VALUE;
        letter.text = key.name;
        letter.text_length = strlen(key.name);
    }
    candidate->state = CANDIDATE_ASKED;
    lookup->in_flight++;
    port_ask(port, &letter, on_reply, &lookup, sizeof(Lookup *));
}

static void store(const KademliaNode *node, Port *port, Lookup *lookup, Candidate *candidate)
{
    const Record *written = &lookup->plan.record;
    const Record *latest = record_supersedes(&lookup->seen, written) ? &lookup->seen : written;
    if (candidate->id == node->id) {
        /* Its own republication must not count as an arrival, or it would skip the next. */
        const Record *held = store_find(port_store(port), latest->key);
        if (held == NULL || record_supersedes(latest, held)) {
            store_merge(port_store(port), latest);
        }
        candidate->state = CANDIDATE_STORED;
    } else {
        candidate->state = CANDIDATE_STORING;
        lookup->in_flight++;
        kademlia_ask_to_store(node, port, candidate->id, latest, on_reply, &lookup,
                              sizeof(Lookup *));
    }
}

static bool is_usable(const KademliaNode *node, const Candidate *candidate)
{
    return candidate->state != CANDIDATE_FAILED && !(candidate->id == node->id && node->is_leaving);
}

/* Each of these two sends what is due, and returns whether its phase is over. */
static bool ask_the_closest(const KademliaNode *node, Port *port, Lookup *lookup)
{
    bool have_all_answered = true;
    for (uint32_t i = 0, rank = 0; i < lookup->count && rank < node->settings->bucket; i++) {
        Candidate *candidate = &lookup->candidates[i];
        if (is_usable(node, candidate)) {
            rank++;
            if (candidate->state == CANDIDATE_NEW && lookup->in_flight < node->settings->parallel) {
                ask(node, port, lookup, candidate);
            }
            have_all_answered &= candidate->state >= CANDIDATE_ANSWERED;
        }
    }
    return have_all_answered;
}

static bool store_on_the_closest(const KademliaNode *node, Port *port, Lookup *lookup)
{
    bool have_all_stored = true;
    for (uint32_t i = 0, rank = 0; i < lookup->count && rank < node->settings->replicas; i++) {
        Candidate *candidate = &lookup->candidates[i];
        if (is_usable(node, candidate)) {
            rank++;
            if (candidate->state == CANDIDATE_ANSWERED) {
                store(node, port, lookup, candidate);
            }
            have_all_stored &= candidate->state == CANDIDATE_STORED;
        }
    }
    return have_all_stored;
}

static void end(KademliaNode *node, Port *port, const Lookup *lookup)
{
    Finding finding = {.seen = &lookup->seen, .written = &lookup->plan.record};
    for (uint32_t i = 0, rank = 0; i < lookup->count && rank < node->settings->replicas; i++) {
        const Candidate *candidate = &lookup->candidates[i];
        if (is_usable(node, candidate)) {
            finding.includes_self |= candidate->id == node->id;
            if (rank++ == 0) {
                finding.has_closest = true;
                finding.closest = candidate->id;
                finding.hops = candidate->hops;
            }
        }
    }
    lookup->plan.ended(node, port, &finding);
}

static void advance(KademliaNode *node, Port *port, Lookup *lookup)
{
    if (!lookup->has_ended && ask_the_closest(node, port, lookup) &&
        (lookup->plan.record.version == 0 || store_on_the_closest(node, port, lookup))) {
        lookup->has_ended = true;
        end(node, port, lookup);
    }
    if (lookup->has_ended && lookup->in_flight == 0) {
        discard(lookup);
    }
}

void kademlia_lookup(KademliaNode *node, Port *port, const LookupPlan *plan)
{
    Lookup *lookup = kademlia_resize(NULL, sizeof(Lookup));
    *lookup = (Lookup){node->lookups, &node->lookups, .plan = *plan};
    if (lookup->next != NULL) {
        lookup->next->link = &lookup->next;
    }
    node->lookups = lookup;
    lookup->plan.record.key.name = copy_text(plan->record.key.name);
    lookup->plan.record.value = copy_text(plan->record.value);
    lookup->seen.key = lookup->plan.record.key;
    if (plan->reads) {
        see(lookup, store_find(port_store(port), plan->record.key));
    }
    consider(lookup, node->id, 0)->state = plan->skips_self ? CANDIDATE_FAILED : CANDIDATE_ANSWERED;
    if (plan->has_seed) {
        consider(lookup, plan->seed, 1);
    } else {
        consider_contacts(node, lookup);
    }
    advance(node, port, lookup);
}
