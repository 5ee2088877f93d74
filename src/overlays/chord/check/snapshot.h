/* A ring as the checker and the result files see it, whether from live nodes or from a folder. */
#pragma once

#include "chord/settings.h"

typedef struct {
    NodeId id;
    IdList predecessors; /* ring.csv holds only the first. */
    IdList successors;
    IdList fingers;
    IdList inverse;
    uint64_t keys;
} NodeView;

typedef struct {
    uint64_t key;
    const char *name;
    NodeId node;
    bool is_owner;
    uint64_t version; /* 0 from a folder. */
} Holding;

typedef struct {
    GArray *nodes;     /* NodeView, by id. */
    GArray *holdings;  /* Holding, by key, name and node. */
    GArray *deletions; /* The markers, likewise but in no order. Empty from a folder. */
    IdList members;
    GStringChunk *names;
    bool had_crashes;
} Snapshot;

void snapshot_free(Snapshot *snapshot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Snapshot, snapshot_free)

/* It points into the nodes, and holds until one of them runs. */
Snapshot *snapshot_take(const Census *census);
/* Orders two holdings by key and name only. */
int snapshot_compare_keys(const Holding *left, const Holding *right);

/* ring.csv and keys.csv. */
bool snapshot_write(const Snapshot *snapshot, const char *folder, GError **error);
Snapshot *snapshot_read(const char *folder, GError **error);
