#include "kademlia/lookup.h"

#include "kademlia/introduction.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Of the bootstrap service. They all miss a member once in e^32 lookups. */
    DRAWS_FOR_EACH_MEMBER = 32,
    FIRST_CAPACITY = 64,
    RECENT_BITS = 7,
};

typedef enum {
    CANDIDATE_NEW,
    CANDIDATE_ASKED,
    CANDIDATE_ANSWERED,
    CANDIDATE_STORING,
    CANDIDATE_STORED,
    CANDIDATE_SILENT,
} CandidateState;

typedef struct {
    NodeId id;
    uint32_t stamp; /* The lookup's `replies` when it was last asked, or fell silent. */
    uint16_t hops;
    uint8_t state;  /* A CandidateState. */
    uint8_t status; /* A NodeStatus: that of its last answer, and a member's before. */
} Candidate;

struct Lookup {
    Lookup *next;
    Lookup **link; /* What points to it, in the node's list. */
    LookupPlan plan;
    Record seen;
    Candidate *candidates; /* Closest first. */
    uint32_t count;
    uint32_t capacity;
    uint32_t in_flight;   /* It outlives its end until these requests are over. */
    uint32_t replies;     /* Answers and silences. */
    uint32_t last_answer; /* Their number at a member's last answer. */
    uint32_t fruitless;   /* The latest ones in a row that brought nothing closer. */
    bool has_met_silence;
    bool has_tried_all_contacts;
    bool has_retried_silent;
    bool has_ended;
    /* Some candidates, by hash. Answers mostly repeat each other, and this spares the search. */
    NodeId recent[1 << RECENT_BITS];
};

typedef struct {
    Lookup *lookup;
    double asked_seconds;
} Question;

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
    for (uint32_t size = lookup->count + 1; size > 1; size -= size / 2) {
        /* A product, since a branch here would be mispredicted every other time. */
        low += size / 2 * ((lookup->candidates[low + size / 2 - 1].id ^ target) < (id ^ target));
    }
    if (low == lookup->count || lookup->candidates[low].id != id) {
        if (lookup->count == lookup->capacity) {
            lookup->capacity = lookup->capacity > 0 ? 2 * lookup->capacity : FIRST_CAPACITY;
            lookup->candidates =
                kademlia_resize(lookup->candidates, lookup->capacity * sizeof(Candidate));
        }
        memmove(&lookup->candidates[low + 1], &lookup->candidates[low],
                (lookup->count++ - low) * sizeof(Candidate));
        lookup->candidates[low] = (Candidate){id, .hops = (uint16_t)hops};
    }
    return &lookup->candidates[low];
}

static void consider_all(Lookup *lookup, const NodeId *ids, uint32_t count, uint32_t hops)
{
    for (uint32_t i = 0; i < count; i++) {
        NodeId *recent =
            &lookup->recent[ids[i] * UINT64_C(0x9E3779B97F4A7C15) >> (64 - RECENT_BITS)];
        if (*recent != ids[i] || ids[i] == 0) {
            *recent = consider(lookup, ids[i], hops)->id;
        }
    }
}

static void consider_contacts(const KademliaNode *node, const Port *port, Lookup *lookup)
{
    Selection closest;
    const Filter filter = {node->id, port_now(port), lookup->plan.record.version > 0};
    kademlia_select_closest(node, lookup->plan.record.key.id, filter, &closest);
    consider_all(lookup, closest.items, closest.count, 1);
}

static bool is_counted(const Candidate *candidate)
{
    return candidate->state != CANDIDATE_SILENT && candidate->status == STATUS_MEMBER;
}

static bool is_joining(const Candidate *candidate)
{
    return candidate->state != CANDIDATE_SILENT && candidate->status >= STATUS_WAITING;
}

static bool is_awaited(const Candidate *candidate)
{
    return candidate->state == CANDIDATE_ASKED || candidate->state == CANDIDATE_STORING;
}

/* The distance of the closest node that is not known to be out. */
static uint64_t best_distance(const Lookup *lookup)
{
    for (uint32_t i = 0; i < lookup->count; i++) {
        if (is_counted(&lookup->candidates[i])) {
            return lookup->candidates[i].id ^ lookup->plan.record.key.id;
        }
    }
    return UINT64_MAX;
}

static void learn(Port *port, Lookup *lookup, const Message *answer, uint32_t hops)
{
    const IdList nodes = message_type(answer) == KADEMLIA_WELCOME
                             ? kademlia_take_welcome(port, answer)
                             : message_ids(answer);
    consider_all(lookup, nodes.items, nodes.count, hops + 1);
    if (message_type(answer) == KADEMLIA_VALUE) {
        const Record copy = message_record(answer, &MESSAGE_BODY(answer, ValueBody)->record);
        if (record_supersedes(&copy, &lookup->seen)) {
            free((char *)lookup->seen.value);
            lookup->seen.value = copy_text(copy.value);
            lookup->seen.version = copy.version;
        }
    }
}

static void advance(KademliaNode *node, Port *port, Lookup *lookup);

static void on_reply(void *data, Port *port, NodeId peer, const Message *answer, void *context)
{
    KademliaNode *node = data;
    const Question *question = context;
    Lookup *lookup = question->lookup;
    const uint64_t best_before = best_distance(lookup);
    Candidate *candidate = consider(lookup, peer, 0);
    assert(is_awaited(candidate));
    lookup->in_flight--;
    lookup->replies++;
    if (answer == NULL) {
        kademlia_note_silence(node, peer, question->asked_seconds, port_now(port));
        candidate->state = CANDIDATE_SILENT;
        candidate->stamp = lookup->replies;
        lookup->has_met_silence = true;
        if (!lookup->has_ended) {
            port_report_timeout(port);
            consider_contacts(node, port, lookup);
        }
    } else if (!lookup->has_ended) {
        candidate->status = (uint8_t)MESSAGE_BODY(answer, Header)->status;
        candidate->state =
            candidate->state == CANDIDATE_ASKED ? CANDIDATE_ANSWERED : CANDIDATE_STORED;
        lookup->last_answer = is_counted(candidate) ? lookup->replies : lookup->last_answer;
        learn(port, lookup, answer, candidate->hops);
    }
    const bool is_closer = peer == node->id || best_distance(lookup) < best_before;
    lookup->fruitless = is_closer ? 0 : lookup->fruitless + 1;
    advance(node, port, lookup);
}

/* The node asks itself like any other, which costs no message. */
static void send_request(Port *port, Lookup *lookup, Candidate *candidate, const Letter *letter)
{
    const Question question = {lookup, port_now(port)};
    candidate->state = letter->type == KADEMLIA_STORE ? CANDIDATE_STORING : CANDIDATE_ASKED;
    candidate->stamp = lookup->replies;
    lookup->in_flight++;
    port_ask(port, letter, on_reply, &question, sizeof question);
}

static void ask(const KademliaNode *node, Port *port, Lookup *lookup, Candidate *candidate)
{
    const Key key = lookup->plan.record.key;
    const FindBody body = {kademlia_header(node, 0), key.id};
    Letter letter = {candidate->id, KADEMLIA_FIND_NODE, WITH_BODY(body)};
    if (lookup->plan.search == SEARCH_VALUE) {
        assert(key.name != NULL);
        letter.type = KADEMLIA_FIND_VALUE;
        letter.text = key.name;
        letter.text_length = strlen(key.name);
    } else if (lookup->plan.search == SEARCH_NEIGHBOURS) {
        letter = (Letter){candidate->id, KADEMLIA_INTRODUCE, WITH_BODY(body.header)};
    }
    send_request(port, lookup, candidate, &letter);
}

/* The letter points into the body. */
static Letter store_letter(const KademliaNode *node, Port *port, const Lookup *lookup, NodeId to,
                           ValueBody *body)
{
    const Record *written = &lookup->plan.record;
    const Record *latest = record_supersedes(&lookup->seen, written) ? &lookup->seen : written;
    Letter letter = {to, KADEMLIA_STORE, WITH_BODY(*body)};
    *body = (ValueBody){kademlia_header(node, 0), port_enclose_record(port, latest, &letter)};
    return letter;
}

/*
 * Each of the next steps sends what is due, and returns whether it is over. This one has alpha
 * requests open, until as many replies in a row bring nothing closer. Then it asks all k.
 */
static bool ask_the_closest(const KademliaNode *node, Port *port, Lookup *lookup)
{
    const KademliaSettings *settings = node->settings;
    const bool is_last_round = lookup->fruitless >= settings->parallel;
    bool have_all_answered = true;
    for (uint32_t i = 0, rank = 0; i < lookup->count && rank < settings->bucket; i++) {
        Candidate *candidate = &lookup->candidates[i];
        if (candidate->state == CANDIDATE_NEW &&
            (is_last_round || lookup->in_flight < settings->parallel)) {
            ask(node, port, lookup, candidate);
        }
        rank += is_counted(candidate);
        have_all_answered &= candidate->state >= CANDIDATE_ANSWERED;
    }
    return have_all_answered;
}

/*
 * A value moves from a member to a newcomer, and from a leaver to a member. A read would miss it by
 * asking the receiver before the move and the giver after it, so it asks such a receiver again.
 */
static bool ask_receivers_again(const KademliaNode *node, Port *port, Lookup *lookup)
{
    bool is_over = true;
    uint32_t closer_silence = 0;
    for (uint32_t i = 0, rank = 0; i < lookup->count && rank < node->settings->replicas; i++) {
        Candidate *candidate = &lookup->candidates[i];
        rank += is_counted(candidate);
        if (candidate->state == CANDIDATE_SILENT && candidate->stamp > closer_silence) {
            closer_silence = candidate->stamp;
        } else if (candidate->state == CANDIDATE_ANSWERED && candidate->status != STATUS_LEAVING &&
                   (candidate->stamp < closer_silence ||
                    (is_joining(candidate) && candidate->stamp < lookup->last_answer))) {
            ask(node, port, lookup, candidate);
            is_over = false;
        }
    }
    return is_over;
}

/* Newcomers among the closest get a copy too. `stored` names those that came during the lookup. */
static bool store_on_the_closest(const KademliaNode *node, Port *port, Lookup *lookup)
{
    bool have_all_stored = true;
    for (uint32_t i = 0, rank = 0; i < lookup->count && rank < node->settings->replicas; i++) {
        Candidate *candidate = &lookup->candidates[i];
        if (is_counted(candidate) || is_joining(candidate)) {
            if (!is_awaited(candidate) && candidate->state != CANDIDATE_STORED) {
                ValueBody body;
                const Letter letter = store_letter(node, port, lookup, candidate->id, &body);
                send_request(port, lookup, candidate, &letter);
            }
            rank += is_counted(candidate);
            have_all_stored &= candidate->state == CANDIDATE_STORED;
        }
    }
    return have_all_stored;
}

/* Asks the candidates from `first` on that share its bucket. Returns where the next bucket starts.
 */
static uint32_t introduce_to_bucket(const KademliaNode *node, Port *port, Lookup *lookup,
                                    uint32_t first, uint32_t *members)
{
    const uint32_t bucket = kademlia_bucket_between(node->id, lookup->candidates[first].id);
    const bool asks_all = *members < node->settings->replicas;
    uint32_t end = first;
    uint32_t asked = 0;
    for (; end < lookup->count && (lookup->candidates[end].id ^ node->id) >> bucket == 1; end++) {
        asked +=
            lookup->candidates[end].state != CANDIDATE_NEW && is_counted(&lookup->candidates[end]);
    }
    for (uint32_t i = first; i < end && (asks_all || asked < node->settings->replicas); i++) {
        if (lookup->candidates[i].state == CANDIDATE_NEW) {
            ask(node, port, lookup, &lookup->candidates[i]);
            asked++;
        }
    }
    *members += asked;
    return end;
}

/*
 * After section 2.4. A newcomer meets everybody in the smallest subtree around it that has
 * --replicas members, and that many members in each further bucket. These are all the nodes that
 * hold its values, or need it for a bucket to have that many contacts. Of two newcomers that need
 * each other, the later hears of the earlier from a member that both meet.
 */
static bool introduce_to_neighbours(const KademliaNode *node, Port *port, Lookup *lookup)
{
    assert(lookup->candidates[0].id == node->id);
    for (uint32_t next = 1, members = 0; next < lookup->count;) {
        next = introduce_to_bucket(node, port, lookup, next, &members);
    }
    return lookup->in_flight == 0;
}

static bool search(const KademliaNode *node, Port *port, Lookup *lookup)
{
    switch (lookup->plan.search) {
    case SEARCH_NONE:
        return true;
    case SEARCH_NEIGHBOURS:
        return introduce_to_neighbours(node, port, lookup);
    case SEARCH_VALUE:
        return ask_the_closest(node, port, lookup) && ask_receivers_again(node, port, lookup);
    default:
        return ask_the_closest(node, port, lookup);
    }
}

/* An operation needs its copies, and some other node, which shows that this one is not cut off. */
static uint64_t members_needed(const KademliaNode *node, const Lookup *lookup)
{
    const KademliaSettings *settings = node->settings;
    switch (lookup->plan.search) {
    case SEARCH_OTHERS:
        return 1;
    case SEARCH_NEIGHBOURS:
        return lookup->has_met_silence ? settings->replicas : 1;
    case SEARCH_NONE:
        return settings->replicas;
    default:
        return settings->replicas == 1 && settings->bucket > 1 ? 2 : settings->replicas;
    }
}

/* The outage may have been the node's own, so these may be alive. */
static void consider_failed_contacts(const KademliaNode *node, Lookup *lookup)
{
    lookup->has_tried_all_contacts = true;
    for (uint32_t i = 0; i < node->settings->bits; i++) {
        for (uint32_t j = 0; j < node->buckets[i].count; j++) {
            if (node->buckets[i].contacts[j].failures > 0) {
                consider(lookup, node->buckets[i].contacts[j].id, 1);
            }
        }
    }
}

typedef enum {
    QUORUM_MET,
    QUORUM_MORE_TO_ASK,
    QUORUM_CUT_OFF,
} Quorum;

/* Too few members will do only if the bootstrap service names no others. */
static Quorum seek_quorum(const KademliaNode *node, Port *port, Lookup *lookup)
{
    const uint64_t needed = members_needed(node, lookup);
    uint32_t members = 0;
    for (uint32_t i = 0; i < lookup->count && members < needed; i++) {
        members += is_counted(&lookup->candidates[i]);
    }
    NodeId member = 0;
    for (uint32_t draws = DRAWS_FOR_EACH_MEMBER * (members + 1);
         members < needed && draws > 0 && port_find_contact(port, true, &member); draws--) {
        const uint32_t known = lookup->count;
        Candidate *candidate = consider(lookup, member, 1);
        if (candidate->state == CANDIDATE_SILENT) {
            return QUORUM_CUT_OFF;
        }
        if (lookup->count > known || !is_counted(candidate)) {
            candidate->status = STATUS_MEMBER;
            candidate->state = is_awaited(candidate) ? candidate->state : CANDIDATE_NEW;
            if (!lookup->has_tried_all_contacts) {
                consider_failed_contacts(node, lookup);
            }
            return QUORUM_MORE_TO_ASK;
        }
    }
    return QUORUM_MET;
}

/*
 * If as many closer nodes were silent as hold a copy, the outage may have been this node's own.
 * Others have answered since, so it is over, and they get one more chance.
 */
static bool retry_silent(const KademliaNode *node, Lookup *lookup)
{
    const uint64_t replicas = node->settings->replicas;
    const bool concerns_value =
        lookup->plan.search == SEARCH_VALUE || lookup->plan.record.version > 0;
    if (!lookup->has_met_silence || lookup->has_retried_silent || !concerns_value ||
        replicas == 1) {
        return false;
    }
    uint32_t end = 0;
    uint32_t silent = 0;
    for (uint32_t rank = 0; end < lookup->count && rank < replicas; end++) {
        rank += is_counted(&lookup->candidates[end]);
        silent += lookup->candidates[end].state == CANDIDATE_SILENT;
    }
    lookup->has_retried_silent = silent >= replicas;
    for (uint32_t i = 0; i < end && lookup->has_retried_silent; i++) {
        Candidate *candidate = &lookup->candidates[i];
        if (candidate->state == CANDIDATE_SILENT && candidate->id != node->id) {
            candidate->state = CANDIDATE_NEW;
        }
    }
    return lookup->has_retried_silent;
}

/* A silent node may have restarted since, and fetched its values just before this one was stored.
 */
static void offer_copy(const KademliaNode *node, Port *port, const Lookup *lookup, NodeId silent)
{
    if (lookup->plan.record.version > 0 && lookup->plan.search != SEARCH_NONE &&
        silent != node->id) {
        ValueBody body;
        const Letter letter = store_letter(node, port, lookup, silent, &body);
        port_send(port, &letter);
    }
}

static void end(KademliaNode *node, Port *port, Lookup *lookup, bool is_complete)
{
    Finding finding = {is_complete, .seen = &lookup->seen, .written = &lookup->plan.record};
    for (uint32_t i = 0, rank = 0; i < lookup->count && rank < node->settings->replicas; i++) {
        const Candidate *candidate = &lookup->candidates[i];
        if (candidate->state == CANDIDATE_SILENT && is_complete) {
            offer_copy(node, port, lookup, candidate->id);
        } else if (is_counted(candidate)) {
            finding.includes_self |= candidate->id == node->id;
            if (rank++ == 0) {
                finding.has_closest = true;
                finding.closest = candidate->id;
                finding.hops = candidate->hops;
            }
        }
    }
    lookup->has_ended = true;
    lookup->plan.ended(node, port, &finding);
}

static void advance(KademliaNode *node, Port *port, Lookup *lookup)
{
    while (!lookup->has_ended && search(node, port, lookup)) {
        const Quorum quorum = seek_quorum(node, port, lookup);
        if (quorum == QUORUM_MORE_TO_ASK) {
            continue;
        }
        if (quorum == QUORUM_MET && lookup->plan.record.version > 0 &&
            !store_on_the_closest(node, port, lookup)) {
            break;
        }
        if (quorum == QUORUM_CUT_OFF || !retry_silent(node, lookup)) {
            end(node, port, lookup, quorum == QUORUM_MET);
        }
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
    Candidate *self = consider(lookup, node->id, 0);
    if (plan->search == SEARCH_OTHERS || node->status != STATUS_MEMBER) {
        *self = (Candidate){node->id, .state = CANDIDATE_SILENT};
    } else if (plan->search != SEARCH_NONE) {
        ask(node, port, lookup, self); /* Its answer brings its own copy, and its contacts. */
        return;
    }
    if (plan->has_seed) {
        consider(lookup, plan->seed, 1);
    } else {
        consider_contacts(node, port, lookup);
    }
    advance(node, port, lookup);
}

static void answer_with_closest(const KademliaNode *node, Port *port, uint64_t target,
                                Letter letter)
{
    Selection closest;
    const Filter filter = {letter.to, port_now(port), letter.type != KADEMLIA_NODES};
    kademlia_select_closest(node, target, filter, &closest);
    letter.list = closest.items;
    letter.count = closest.count;
    port_send(port, &letter);
}

void kademlia_on_find(const KademliaNode *node, Port *port, const Message *request)
{
    const FindBody *find = MESSAGE_BODY(request, FindBody);
    ValueBody body = {.header = kademlia_header(node, find->header.ticket)};
    Letter letter = {message_sender(request), KADEMLIA_NODES, WITH_BODY(body.header)};
    if (message_type(request) == KADEMLIA_FIND_VALUE) {
        const Record *copy =
            store_find(port_store(port), (Key){find->target, message_text(request)});
        letter = (Letter){letter.to, KADEMLIA_VALUE, WITH_BODY(body)};
        if (copy != NULL) {
            body.record = port_enclose_record(port, copy, &letter);
        }
    }
    answer_with_closest(node, port, find->target, letter);
}

/* A copy that comes in spares the next republication, so an older one or its own must not count. */
void kademlia_on_store(const KademliaNode *node, Port *port, const Message *request)
{
    const ValueBody *asked = MESSAGE_BODY(request, ValueBody);
    const Record record = message_record(request, &asked->record);
    const Record *held = store_find(port_store(port), record.key);
    const bool is_news = held == NULL || record_supersedes(&record, held);
    if (node->status != STATUS_LEAVING &&
        (is_news || (message_sender(request) != node->id && !record_supersedes(held, &record)))) {
        store_merge(port_store(port), &record);
    }
    const Header body = kademlia_header(node, asked->header.ticket);
    answer_with_closest(node, port, record.key.id,
                        (Letter){message_sender(request), KADEMLIA_STORED, WITH_BODY(body)});
}
