/* The routing tables that a run wrote, read back. */
#pragma once

#include "experiment/records.h"
#include "experiment/statistics.h"

/*
 * How many distinct other nodes each member can route to: its brothers in a DST, its predecessor,
 * successors and fingers in Chord. The sample stays empty for an overlay without such files.
 */
bool routing_table_sizes(const char *folder, Sample *sizes, GError **error);

/* Appends the space-separated ids of a cell that are neither in the list yet nor `self`. */
bool routing_add_peers(IdList *peers, NodeId self, const CsvReader *row, const char *column,
                       GError **error);
