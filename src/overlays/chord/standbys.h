/*
 * The nodes lately known to be behind this one. When its predecessor dies, it turns to the closest
 * of them, so it never takes over the keys of a live node. Kept only where chord_guards_copies.
 */
#pragma once

#include "chord/messages.h"
#include "chord/settings.h"

MESSAGE_STRUCT(Standby, (NodeId, id), (uint64_t, incarnation), (uint64_t, rounds_left));

/* Closest first. All zero is an empty list. */
typedef struct {
    Standby *entries;
    uint32_t count;
} Standbys;

void chord_standbys_clear(Standbys *standbys);

/* Adds a node, or renews it. `incarnation` is 0 when unknown. */
void chord_standbys_note(Standbys *standbys, const ChordSettings *settings, NodeId self, NodeId id,
                         uint64_t incarnation);
/* Forgets those in the arc. */
void chord_standbys_drop(Standbys *standbys, Arc arc);
/* Once a round: forgets those that nobody has mentioned for long. */
void chord_standbys_age(Standbys *standbys);
/* The latest incarnation of a node that is known here. */
uint64_t chord_standbys_incarnation(const Standbys *standbys, NodeId id);

ListLength chord_standbys_attach(const Standbys *standbys, MessageDraft *draft);
void chord_standbys_merge(Standbys *standbys, const ChordSettings *settings, NodeId self,
                          IdList part);
