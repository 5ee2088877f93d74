/* What a node knows of the ring. */
#pragma once

#include "chord/fingers.h"
#include "chord/messages.h"
#include "chord/settings.h"

/* A node that points here, and with which fingers. */
typedef struct {
    NodeId node;
    FingerSet fingers;
} InverseEntry;

/* Sorted by node. Unlike the published table, it also holds a node's fingers on itself. */
typedef struct {
    InverseEntry *entries;
    uint32_t count;
} Inverse;

typedef struct {
    /* Nearest first, one for each replica; in a small ring the node itself ends it. */
    IdList predecessors; /* Empty while the predecessor is unknown. */
    IdList successors;   /* Nearest first, and never the node itself. */
    Fingers fingers;
    Inverse inverse; /* Empty unless the ring is eager. */
    /* With --samples S, rows of S: a finger, then its successors. Repeats fill any holes. */
    IdList followers;
} Tables;

void chord_tables_clear(Tables *tables);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Tables, chord_tables_clear)

/* Replaces the tables with the exact ones of a node among the sorted members. */
void chord_tables_compute(Tables *tables, const ChordSettings *settings, OwnerSearch *search,
                          NodeId node);
/* Adds the tables as the next four parts of the draft's list. */
TablesBody chord_tables_attach(const Tables *tables, MessageDraft *draft);
/* Replaces the tables with those of a message of this type, whose `tables` is a TablesBody. */
#define READ_TABLES(into, message, Type)                                                           \
    chord_tables_read((into), &MESSAGE_READ(message, Type).tables,                                 \
                      MESSAGE_PART(message, Type, tables.predecessors).items)
void chord_tables_read(Tables *tables, const TablesBody *body, const uint64_t *parts);

/* A view of a finger's row of followers, itself first, or an empty list. */
IdList chord_tables_followers(const Tables *tables, uint32_t samples, NodeId finger);
/* Replaces that row, and drops those of nodes that are fingers no more. */
void chord_tables_set_followers(Tables *tables, uint32_t samples, NodeId finger,
                                const IdList *successors);

void chord_inverse_add(Inverse *inverse, NodeId node, FingerSet fingers);
void chord_inverse_remove(Inverse *inverse, NodeId node, FingerSet fingers);
/* Moves the fingers that start in the arc. */
void chord_inverse_move(Inverse *from, Inverse *to, Arc arc, uint32_t bits);
/* Appends the nodes of the table. */
void chord_inverse_list(const Inverse *inverse, IdList *nodes);
