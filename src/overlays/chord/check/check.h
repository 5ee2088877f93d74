/* The ring checker. It works from the definitions, not from the code that builds tables. */
#pragma once

#include "chord/check/snapshot.h"

void chord_check_snapshot(const ChordSettings *settings, const Snapshot *snapshot,
                          Verdict *verdict);
