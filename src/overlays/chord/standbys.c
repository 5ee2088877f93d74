#include "chord/standbys.h"

#include <string.h>

enum {
    STANDBY_WORDS = sizeof(Standby) / sizeof(uint64_t),
    /* A live one is mentioned again within a round or two for each replica. */
    ROUNDS_A_REPLICA = 3,
    SPARE_ROUNDS = 8,
    /* Nodes that have left take up room until they are forgotten. */
    ROOM_A_REPLICA = 16,
};

void chord_standbys_clear(Standbys *standbys)
{
    g_free(standbys->entries);
    *standbys = (Standbys){0};
}

static void add(Standbys *standbys, const ChordSettings *settings, NodeId self, Standby standby)
{
    if (standby.id == self) {
        return;
    }
    uint32_t place = 0;
    while (place < standbys->count && ring_between(standby.id, standbys->entries[place].id, self)) {
        place++;
    }
    if (place == standbys->count || standbys->entries[place].id != standby.id) {
        standbys->entries = g_renew(Standby, standbys->entries, standbys->count + 1);
        memmove(standbys->entries + place + 1, standbys->entries + place,
                (standbys->count++ - place) * sizeof(Standby));
        standbys->entries[place] = standby;
    }
    Standby *entry = &standbys->entries[place];
    entry->incarnation = MAX(entry->incarnation, standby.incarnation);
    entry->rounds_left = MAX(entry->rounds_left, standby.rounds_left);
    standbys->count = MIN(standbys->count, ROOM_A_REPLICA * settings->replicas);
}

void chord_standbys_note(Standbys *standbys, const ChordSettings *settings, NodeId self, NodeId id,
                         uint64_t incarnation)
{
    add(standbys, settings, self,
        (Standby){id, incarnation, ROUNDS_A_REPLICA * settings->replicas + SPARE_ROUNDS});
}

void chord_standbys_drop(Standbys *standbys, Arc arc)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < standbys->count; i++) {
        if (!arc_holds(arc, standbys->entries[i].id)) {
            standbys->entries[kept++] = standbys->entries[i];
        }
    }
    standbys->count = kept;
}

void chord_standbys_age(Standbys *standbys)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < standbys->count; i++) {
        if (--standbys->entries[i].rounds_left > 0) {
            standbys->entries[kept++] = standbys->entries[i];
        }
    }
    standbys->count = kept;
}

uint64_t chord_standbys_incarnation(const Standbys *standbys, NodeId id)
{
    for (uint32_t i = 0; i < standbys->count; i++) {
        if (standbys->entries[i].id == id) {
            return standbys->entries[i].incarnation;
        }
    }
    return 0;
}

ListLength chord_standbys_attach(const Standbys *standbys, MessageDraft *draft)
{
    for (uint32_t i = 0; i < standbys->count; i++) {
        uint64_t words[STANDBY_WORDS];
        ids_insert(&draft->list, draft->list.count,
                   memcpy(words, &standbys->entries[i], sizeof(words)), STANDBY_WORDS);
    }
    return (ListLength)standbys->count * STANDBY_WORDS;
}

void chord_standbys_merge(Standbys *standbys, const ChordSettings *settings, NodeId self,
                          IdList part)
{
    assert(part.count % STANDBY_WORDS == 0);
    for (uint32_t i = 0; i < part.count; i += STANDBY_WORDS) {
        Standby standby;
        memcpy(&standby, &part.items[i], sizeof(standby));
        add(standbys, settings, self, standby);
    }
}
