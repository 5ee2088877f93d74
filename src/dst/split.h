/* A full group splits: children at even positions stay, the others form a new, last sibling. */
#pragma once

#include "dst/step.h"

/* At the leader, which holds the locks. */
void broadcast_split(Step *step, uint32_t stage);

void on_split(Step *step, const Message *message);
void on_hand_over(Step *step, const Message *message);
void on_connect_split_groups(Step *step, const Message *message);

/* The nodes around a join's highest split hear of it last, and that releases them. */
void send_deferred_connections(Step *step);
