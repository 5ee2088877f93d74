/*
 * All members at one instant, which only a checker sees. What is here is the same for live nodes
 * and for a result folder, so one checker serves `run`, `explore` and `check`.
 */
#pragma once

#include "ringtree/store.h"

typedef struct Inspection Inspection;

/* Sorted. */
const IdList *inspection_members(const Inspection *inspection);
/* What the overlay's `list_peers` gave for a node; NULL if that is no member. */
const IdList *inspection_peers(const Inspection *inspection, NodeId node);
/* Likewise, its records. */
const Store *inspection_store(const Inspection *inspection, NodeId node);

/* What a checker found. */
typedef struct Verdict Verdict;

/* A broken rule, in one sentence. It makes the run invalid. */
void verdict_fault(Verdict *verdict, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Counts a dead entry that the options never repair, which is no fault. */
void verdict_stale(Verdict *verdict);
