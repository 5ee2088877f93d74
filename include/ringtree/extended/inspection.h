/* What else a checker can see. Only the first two functions also serve a result folder. */
#pragma once

#include "ringtree/extended/operation.h"
#include "ringtree/extended/request.h"
#include "ringtree/inspection.h"

/* Of the member at a position of inspection_members. It replaces the list, and keeps no copy. */
void inspection_list_peers(const Inspection *inspection, uint32_t position, IdList *peers);
const Store *inspection_store_at(const Inspection *inspection, uint32_t position);

/* The state of such a member. */
const void *inspection_node(const Inspection *inspection, uint32_t position);
/* How many requests of a kind that member has open; of any kind for NULL. */
uint32_t inspection_open_requests(const Inspection *inspection, uint32_t position,
                                  const RequestKind *kind);

/* The nodes that have ever crashed, sorted. Some may have rejoined. */
const IdList *inspection_crashed(const Inspection *inspection);
/* Whether --loss, a partition or the explorer has lost a message, and whether one came twice. */
bool inspection_had_losses(const Inspection *inspection);
bool inspection_had_duplicates(const Inspection *inspection);
const Operations *inspection_operations(const Inspection *inspection);

uint64_t verdict_fault_count(const Verdict *verdict);
uint64_t verdict_stale_count(const Verdict *verdict);
