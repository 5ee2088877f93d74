/*
 * An overlay's own figures. A name has lower-case letters, digits and _. With the prefix `own_`,
 * that of a counter or a gauge is a field of summary.json, a column of series.csv and a metric of
 * sweeps.
 */
#pragma once

#include "ringtree/extended/inspection.h"

/* Something that handlers count. series.csv has the count within each slot. */
typedef struct ProtocolCounter {
    const char *name;
    const char *label; /* For plots. */
    /*
     * Optional, for the first MOST_TALLIES counters. It is then counted for each operation of these
     * kinds instead, in a column of operations.csv.
     */
    KindSet kinds;
} ProtocolCounter;

/* Adds to the counter at that index of `counters`. */
void port_count(Port *port, uint32_t counter, uint32_t amount);

/* Something that is measured on all members, at the end of each slot and of the run. */
typedef struct ProtocolGauge {
    const char *name;
    const char *label;
    double (*measure)(const void *settings, const Inspection *inspection); /* NAN for no value. */
} ProtocolGauge;

typedef struct TableWriter TableWriter;

/* The file table-NAME.csv of the result folder, written at the end of the run. */
typedef struct ProtocolTable {
    const char *name;
    const char *columns; /* Names, with commas between them. */
    void (*write)(const void *settings, const Inspection *inspection, TableWriter *writer);
} ProtocolTable;

/* Each writes the next cell. A row ends with its last column. */
void cell_integer(TableWriter *writer, uint64_t integer);
void cell_real(TableWriter *writer, double real);
void cell_ids(TableWriter *writer, const IdList *ids);
void cell_text(TableWriter *writer, const char *text);
