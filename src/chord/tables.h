/* What a node knows of the ring. */
#pragma once

#include "chord/ring.h"
#include "chord/settings.h"
#include "chord/wire.h"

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
    IdList fingers;
    Inverse inverse; /* Empty unless the ring is eager. */
} Tables;

void tables_clear(Tables *tables);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Tables, tables_clear)

/* Replaces the tables with the exact ones of a node among the sorted members. */
void tables_compute(Tables *tables, const ChordSettings *settings, const IdList *members,
                    NodeId node);
void tables_pack(const Tables *tables, Payload *payload);
/* Replaces the tables. */
void tables_unpack(Tables *tables, Unpacker *unpacker);

void inverse_add(Inverse *inverse, NodeId node, FingerSet fingers);
void inverse_remove(Inverse *inverse, NodeId node, FingerSet fingers);
/* Moves the fingers that start in the arc. */
void inverse_move(Inverse *from, Inverse *to, Arc arc, uint32_t bits);
/* Appends the nodes of the table. */
void inverse_list(const Inverse *inverse, IdList *nodes);
