/* Rings and workloads for Chord's tests. */
#pragma once

#include "chord/node.h"
#include "support/story.h"

/* Options as on the command line: "--bits 6 --join newcomer". It is a printf format. */
Story *chord_story(const char *options, ...) G_GNUC_PRINTF(1, 2);

/* The paper's ring of ten nodes, in 6 bits. */
void chord_found_example(Story *story);

/* Distinct ids of the given width. The caller clears the list. */
IdList chord_draw_ids(GRand *random, uint32_t count, uint32_t bits);
/* The first `count` ids become founders that stay. */
void chord_found(Story *story, const IdList *ids, uint32_t count);
void chord_lookup(Story *story, double time, NodeId node, uint64_t key);

/* Runs the story, which must be valid. */
void chord_run(Story *story);
/* A list in the notation of ring.csv. Valid until the next call. */
const char *chord_text(const IdList *list);
const Tables *chord_tables(const Story *story, NodeId id);

typedef struct {
    uint32_t count;
    uint32_t bad; /* Not `ok`, or answered by a node that was not the owner. */
    double mean_hops;
    double mean_timeouts;
    double mean_messages;
} Figures;

Figures chord_figures(const Story *story, OperationKind kind);

/* The first size, or with RINGTREE_FULL_SIZE=1 the second: then the figures are printed too. */
uint32_t chord_size(uint32_t usual, uint32_t full);
void chord_print(const char *format, ...) G_GNUC_PRINTF(1, 2);
