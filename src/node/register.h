/*
 * What a read may give, going by the operations alone: each key is a regular register. A read gives
 * the value of the last write that ended before it began, or of one that overlapped either. A write
 * that failed may take effect at any time after its start, or never.
 */
#pragma once

#include "node/operations.h"

typedef struct Registers Registers;

/* `bits` is the width of keys, as for store_key. */
Registers *registers_new(const Operations *operations, uint32_t bits);
void registers_free(Registers *registers);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Registers, registers_free)

/* For a read between two times. The key is the user's text, and the value NULL for "missing". */
bool registers_allow(const Registers *registers, const char *key, const char *value, double start,
                     double end);

/* Once the run is over: a get that gave what it may not is wrong, whoever answered it. */
void registers_judge_reads(const Operations *operations, uint32_t bits);
