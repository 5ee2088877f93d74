/* A node's state, and its routing table (section 2.2). Nothing here sends a message. */
#pragma once

#include "kademlia/messages.h"

typedef struct {
    uint64_t bits;
    uint64_t bucket;   /* The paper's k, */
    uint64_t parallel; /* and its alpha. */
    uint64_t replicas;
    double refresh_seconds;
} KademliaSettings;

typedef struct {
    NodeId id;
    bool was_heard; /* Since the last round of maintenance. */
} Contact;

/* Bucket i is for the distances from 2^i to 2^(i+1) - 1. */
typedef struct {
    Contact *contacts; /* The least recently heard comes first. */
    uint32_t count;
    bool is_pinging;
    bool was_used; /* By an operation's lookup, since the last round. */
} Bucket;

typedef struct Lookup Lookup;

typedef struct {
    NodeId id;
    const KademliaSettings *settings;
    Lookup *lookups;
    uint32_t refreshes; /* These three count lookups under way. */
    uint32_t republications;
    uint32_t bequests;
    uint32_t bequest_attempts;
    bool is_leaving;
    uint64_t last_version; /* That it gave to a write. */
    uint64_t last_arrival; /* In its store, as of the last round. */
    Bucket buckets[];      /* One for each bit. */
} KademliaNode;

/* As realloc, but it never returns NULL. */
void *kademlia_resize(void *block, size_t size);

KademliaNode *kademlia_node_new(NodeId id, const KademliaSettings *settings);
/* Its lookups must be gone. */
void kademlia_node_free(KademliaNode *node);

static inline Header kademlia_header(const KademliaNode *node, Ticket ticket)
{
    return (Header){ticket, node->is_leaving};
}

/* The bucket in which each of two different ids belongs at the other. */
static inline uint32_t kademlia_bucket_between(NodeId a, NodeId b)
{
    return 63 - (uint32_t)__builtin_clzll(a ^ b);
}

/* The positions, in a sorted list, of the ids that belong in one bucket of `id`. */
typedef struct {
    uint32_t first;
    uint32_t count;
} Span;
Span kademlia_span(const IdList *sorted, NodeId id, uint32_t bucket);

/* Moves a contact to the end of its bucket. False if it is not there. */
bool kademlia_touch(KademliaNode *node, NodeId peer);
/* For another node that is no contact yet. False if its bucket is full. */
bool kademlia_insert(KademliaNode *node, NodeId peer);
void kademlia_forget(KademliaNode *node, NodeId peer);

/* The lowest bucket that has a contact, or the number of buckets. */
uint32_t kademlia_nearest_bucket(const KademliaNode *node);
/* Fills an empty list with the k contacts closest to the target, `except` aside, in any order. */
void kademlia_closest(const KademliaNode *node, uint64_t target, NodeId except, IdList *closest);
/* Appends all contacts, from bucket 0 on. */
void kademlia_list_contacts(const void *data, IdList *contacts);
