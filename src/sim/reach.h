/* Whom a broadcast or a search has reached so far. */
#pragma once

#include "sim/state.h"

typedef struct Reach Reach;

/* It must be the latest operation to have got a row. */
Reach *reach_new(const World *world, const Operation *operation);
void reach_free(Reach *reach);

/* Returns false if it had reached that incarnation already. */
bool reach_add(Reach *reach, const Incarnation *incarnation, double time, uint64_t hops);
bool reach_has(const Reach *reach, const Incarnation *incarnation);
/* Of incarnations. */
uint32_t reach_count(const Reach *reach);

/* These two do nothing for a search. */
void reach_note_copy(Reach *reach, uint32_t node);
void reach_show(const Reach *reach, const World *world);
