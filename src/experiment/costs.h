/* What operations cost, by family: all of them, each kind, and the three sorts of DST departure. */
#pragma once

#include "experiment/records.h"
#include "experiment/statistics.h"

/* The families below KIND_COUNT are the kinds. */
typedef enum {
    FAMILY_LEAVE_PLAIN = KIND_COUNT,
    FAMILY_LEAVE_MERGE,
    FAMILY_LEAVE_TRANSFER, /* Merges may have come first. */
    FAMILY_ALL,
    FAMILY_COUNT,
} Family;

/* As in a metric's name, and as in a sentence. */
const char *family_name(Family family);
const char *family_noun(Family family);

/* The samples leave out failed operations, whose cost is that of giving up. */
typedef struct {
    uint64_t count;
    uint64_t failed;
    uint64_t missing;
    uint64_t wrong; /* Among those that did not fail. */
    double all_messages;
    Sample messages;
    Sample bytes;
    Sample hops;
    Sample timeouts;
    Sample seconds;
} Cost;

typedef struct {
    Cost families[FAMILY_COUNT];
    double span_seconds; /* From the first start to the last end. */
    double busy_seconds; /* The part of the span with an operation under way. */
} Costs;

/* Of the OperationRecords that start at or after the given time. */
Costs costs_of(const GArray *operations, double from_seconds);
