/* A node's state, and its routing table (sections 2.2 and 4.1). Nothing here sends a message. */
#pragma once

#include "kademlia/messages.h"

enum {
    MOST_CONTACTS = 1000, /* In a bucket. */
    FAILURES_OF_STALE = 5,
};

typedef struct {
    uint64_t bits;
    uint64_t bucket;   /* The paper's k, */
    uint64_t parallel; /* and its alpha. */
    uint64_t replicas;
    double refresh_seconds;
} KademliaSettings;

/* Packed, since contacts are most of a large run's memory. */
typedef struct __attribute__((packed)) {
    NodeId id;
    uint8_t failures : 3; /* In a row. */
    bool was_heard : 1;   /* Since the last round of maintenance. */
    bool is_being_pinged : 1;
} Contact;

/* Bucket i is for the distances from 2^i to 2^(i+1) - 1. */
typedef struct {
    Contact *contacts;    /* In both, the least recently heard comes first. */
    IdList replacements;  /* The replacement cache. */
    double *backoff_ends; /* By contact, in seconds; NULL until one has failed. */
    uint32_t count;
    bool was_used; /* By an operation's lookup, since the last round. */
} Bucket;

typedef struct Lookup Lookup;

typedef struct {
    NodeId id;
    const KademliaSettings *settings;
    NodeStatus status;
    Lookup *lookups;
    uint32_t refreshes; /* These three count lookups under way. */
    uint32_t republications;
    uint32_t handovers;
    uint32_t handover_attempts;
    bool has_failed_handover;

    IdList newcomers; /* Introduced, and not yet announced. They have no place in a bucket. */
    IdList to_notify; /* Heard during its own join or departure. */
    double join_start_seconds;
    NodeId turn_holder;
    bool has_given_turn;
    bool is_checking_turn;

    uint64_t last_version; /* That it gave to a write. */
    uint64_t last_arrival; /* In its store, as of the last round. */
    uint64_t filled;       /* Bit i: bucket i has had a contact. With wide ids, most never do. */
    Bucket buckets[];      /* One for each bit. */
} KademliaNode;

/* As realloc, but it never returns NULL. */
void *kademlia_resize(void *block, size_t size);

size_t kademlia_node_size(const void *settings);
void kademlia_node_init(void *data, NodeId id, const void *settings);
/* Its lookups must be gone. */
void kademlia_node_clear(KademliaNode *node);

static inline Header kademlia_header(const KademliaNode *node, Ticket ticket)
{
    return (Header){ticket, node->status};
}

/* The bucket in which each of two different ids belongs at the other. */
static inline uint32_t kademlia_bucket_between(NodeId a, NodeId b)
{
    return 63 - (uint32_t)__builtin_clzll(a ^ b);
}

/* A stale contact only keeps its place until it is heard again, or another node takes it. */
static inline bool kademlia_is_stale(const Contact *contact)
{
    return contact->failures == FAILURES_OF_STALE;
}

static inline double kademlia_backoff_end(const Bucket *bucket, const Contact *contact)
{
    return bucket->backoff_ends != NULL ? bucket->backoff_ends[contact - bucket->contacts] : 0;
}

/* The positions, in a sorted list, of the ids that belong in one bucket of `id`. */
typedef struct {
    uint32_t first;
    uint32_t count;
} Span;
Span kademlia_span(const IdList *sorted, NodeId id, uint32_t bucket);

/* The lowest bucket of a member that has a span, or 64. It holds a neighbour in the list. */
uint32_t kademlia_lowest_span(const IdList *sorted, NodeId id);

/* Or NULL. Valid until the table changes. */
Contact *kademlia_find_contact(const KademliaNode *node, NodeId peer);
/* Moves a contact to the end of its bucket, and clears its failures. False if it is not there. */
bool kademlia_touch(KademliaNode *node, NodeId peer);
/* For a member that was heard: refreshes its entry, or makes one, or caches it. */
void kademlia_meet(KademliaNode *node, NodeId peer);
/* For a request that was sent at one time and given up at another. */
void kademlia_note_silence(KademliaNode *node, NodeId peer, double asked_seconds,
                           double now_seconds);
void kademlia_forget(KademliaNode *node, NodeId peer);

/* The lowest bucket that has a contact which is not stale, or the number of buckets. */
uint32_t kademlia_nearest_bucket(const KademliaNode *node);

/* Room for a whole bucket beyond the nodes wanted, so that no answer needs the heap. */
typedef struct {
    NodeId items[2 * MOST_CONTACTS];
    uint32_t count;
} Selection;

/* Whom a selection leaves out, beside the contacts that are stale or backed off. */
typedef struct {
    NodeId except;
    double now_seconds;
    /*
     * With copies, a value must be found though another holder has died unnoticed. So contacts that
     * are backed off then make each bucket up to --replicas.
     */
    bool seeks_holders;
} Filter;

/* The nodes of a bucket that may be asked, the most recently heard first. */
void kademlia_select_bucket(const KademliaNode *node, uint32_t index, Filter filter,
                            Selection *selection);
/* The k such nodes closest to the target, in any order. Then closer newcomers. */
void kademlia_select_closest(const KademliaNode *node, uint64_t target, Filter filter,
                             Selection *selection);
/* Appends the contacts that are not stale, from bucket 0 on. */
void kademlia_list_contacts(const void *data, IdList *contacts);
