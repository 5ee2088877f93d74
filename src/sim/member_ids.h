/* The ids of the current members, in order. Only the simulator's judgements see it, never a node.
 */
#pragma once

#include "ringtree/extended/ids.h"

typedef struct MemberIds MemberIds;

MemberIds *member_ids_new(uint32_t most);
void member_ids_free(MemberIds *member_ids);

/* The id must not be there yet, and must be there, respectively. */
void member_ids_add(MemberIds *member_ids, NodeId id);
void member_ids_remove(MemberIds *member_ids, NodeId id);

/* Sorted. Valid until the next change. */
const IdList *member_ids_sorted(MemberIds *member_ids);
