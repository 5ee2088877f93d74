/* The checker, and the explorer's options and audit. No handler uses them. */
#pragma once

#include "chord/node.h"
#include "chord/settings.h"
#include "ringtree/extended/inspection.h"
#include "ringtree/extended/workload.h"

/* snapshot.c */

typedef struct {
    NodeId id;
    IdList predecessors; /* ring.csv holds only the first. */
    IdList successors;
    Fingers fingers;
    IdList inverse;
    uint64_t keys;
} NodeView;

void snapshot_clear_view(NodeView *view);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NodeView, snapshot_clear_view)

typedef struct {
    uint64_t key;
    const char *name;
    NodeId node;
    bool is_owner;
    uint64_t version; /* 0 from a folder. */
} Holding;

typedef struct {
    const Inspection *live; /* Or else the next. */
    GArray *nodes;          /* NodeView, by id. */
    uint64_t *keys;         /* Those that each live member owns, or NULL for none. */
    GArray *holdings;       /* Holding, by key, name and node. */
    GArray *deletions;      /* The markers, likewise but in no order. Empty from a folder. */
    IdList members;
    GStringChunk *names;
    bool had_crashes;
} Snapshot;

Snapshot *snapshot_new(void);
void snapshot_free(Snapshot *snapshot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Snapshot, snapshot_free)

NodeView *snapshot_add_view(Snapshot *snapshot);
/* Puts the holdings in order. */
void snapshot_sort(Snapshot *snapshot);

/* It points into the nodes, and holds until one of them runs. */
Snapshot *snapshot_take(const Inspection *inspection);
/* Of the member at a position. */
NodeView snapshot_view(const Snapshot *snapshot, uint32_t position);
uint64_t snapshot_keys(const Snapshot *snapshot, uint32_t position);
/* Orders two holdings by key and name only. */
int snapshot_compare_keys(const Holding *left, const Holding *right);

/* check.c */

void chord_check_snapshot(const ChordSettings *settings, const Snapshot *snapshot,
                          Verdict *verdict);
void chord_check_member(const void *settings, const Inspection *inspection, uint32_t position,
                        Verdict *verdict);
void chord_check(const void *settings, const Inspection *inspection, Verdict *verdict);

/* audit.c */

void chord_draw_options(Workload *workload);

/* At the end, and by its operations, as a user of the ring would. */
void chord_audit(const void *settings, const Inspection *inspection, Verdict *verdict);
/* At any moment: no key has two owners, and the latest write is on its owner and has its copies. */
void chord_inspect(const void *settings, const Inspection *inspection, Verdict *verdict);
