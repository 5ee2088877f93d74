/* The four invariants, verified over all tables. Each fault names a node, a stage and a rule. */
#pragma once

#include "dst/check/forest.h"

void dst_check_forest(const Forest *forest, Verdict *verdict);

/* The same for live nodes, which must also hold no lock and no request. */
void dst_check(const void *settings, const Census *census, Verdict *verdict);
