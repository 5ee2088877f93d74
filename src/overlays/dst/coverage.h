/*
 * How broadcasts and searches cover a DST: fields of a Protocol whose nodes start with their Table.
 * A scope is the number of rows to pass them along.
 */
#pragma once

#include "ringtree/extended/traversal.h"

void dst_cover_all(const void *node, Branches *branches);
void dst_cover_scope(const void *node, NodeId sender, uint64_t rows, Branches *branches);
void dst_cover_round(const void *node, uint32_t stage, Branches *branches);
DetourKind dst_detour(const void *node, uint64_t position, uint64_t stage, const IdList *tried,
                      NodeId *peer);

/* The distinct other nodes of its rows. */
void dst_list_peers(const void *node, IdList *peers);
