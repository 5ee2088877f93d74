#include "gossipsub/check.h"

#include "ringtree/extended/id_table.h"
#include "ringtree/extended/inspection.h"

#include <inttypes.h>

/* Views of one member's lists. */
typedef struct {
    NodeId id;
    IdList mesh;
    IdList peers;
    uint32_t next_peer;
} Table;

void gossip_list_peers(const void *data, IdList *peers)
{
    const GossipNode *node = data;
    ids_reserve(peers, peers->count + node->mesh.count + node->peers.count);
    ids_extend(peers, &node->mesh);
    ids_extend(peers, &node->peers);
}

/* How many ids are in rising order at the start of a list. */
static uint32_t count_rising(const IdList *list)
{
    uint32_t count = MIN(list->count, 1);
    while (count < list->count && list->items[count - 1] < list->items[count]) {
        count++;
    }
    return count;
}

static Table read_table(NodeId id, const IdList *row)
{
    const uint32_t rising = count_rising(row);
    return rising == row->count
               ? (Table){id, .peers = *row}
               : (Table){id,
                         {row->items, .count = rising},
                         .peers = {row->items + rising, .count = row->count - rising}};
}

static void check_form(const Table *table, Verdict *verdict)
{
    bool is_sound = count_rising(&table->peers) == table->peers.count &&
                    !gossip_holds(&table->peers, table->id);
    for (uint32_t i = 0; i < table->mesh.count; i++) {
        is_sound &= gossip_holds(&table->peers, table->mesh.items[i]);
    }
    if (!is_sound) {
        verdict_fault(verdict,
                      "node %" PRIu64 " does not list its mesh and then all its peers, in order",
                      table->id);
    }
}

static void check_sizes(const GossipSettings *settings, const Table *table, uint32_t members,
                        Verdict *verdict)
{
    const uint32_t least_peers = MIN(settings->peers, members - 1);
    if (table->peers.count < least_peers) {
        verdict_fault(verdict, "node %" PRIu64 " has %u peers, and should have at least %u",
                      table->id, table->peers.count, least_peers);
    }
    const uint32_t least = MIN(gossip_least_mesh(settings), table->peers.count);
    if (table->mesh.count < least || table->mesh.count > gossip_most_mesh(settings)) {
        verdict_fault(verdict, "node %" PRIu64 " has a mesh of %u, and should have %u to %u",
                      table->id, table->mesh.count, least, gossip_most_mesh(settings));
    }
}

/* Members are checked in order, so where links are mutual, the asker is the next peer. */
static bool links_back(Table *theirs, NodeId asker)
{
    const uint32_t next = theirs->next_peer++;
    return (next < theirs->peers.count && theirs->peers.items[next] == asker) ||
           gossip_holds(&theirs->peers, asker);
}

/* `theirs` is NULL if the peer is no member. */
static void check_link(const Table *table, NodeId peer, Table *theirs, Verdict *verdict)
{
    const char *problem =
        theirs == NULL                   ? "is not a live member"
        : !links_back(theirs, table->id) ? "has none back"
        : gossip_holds(&table->mesh, peer) && !gossip_holds(&theirs->mesh, table->id)
            ? "is in its mesh, but does not know it"
            : NULL;
    if (problem != NULL) {
        verdict_fault(verdict, "node %" PRIu64 " has a link to %" PRIu64 ", which %s", table->id,
                      peer, problem);
    }
}

/* Each member points to another of its part, and one of them to itself. */
static uint32_t find_part(uint32_t *parents, uint32_t member)
{
    while (parents[member] != member) {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    return member;
}

/* Returns whether they were apart. */
static bool unite(uint32_t *parents, uint32_t one, uint32_t other)
{
    const uint32_t first = find_part(parents, one);
    const uint32_t second = find_part(parents, other);
    parents[MAX(first, second)] = MIN(first, second);
    return first != second;
}

/* Lists the positions of a member's peers. In loops this short, the waits for memory overlap. */
static void locate_peers(const Table *table, const IdTable *positions, const Table *tables,
                         IdList *others)
{
    others->count = 0;
    for (uint32_t i = 0; i < table->peers.count; i++) {
        ids_append(others, id_table_find(positions, table->peers.items[i]));
    }
    for (uint32_t i = 0; i < others->count; i++) {
        const Table *theirs = others->items[i] != ID_ABSENT ? &tables[others->items[i]] : table;
        if (theirs->next_peer < theirs->peers.count) {
            __builtin_prefetch(&theirs->peers.items[theirs->next_peer]);
        }
    }
}

void gossip_check(const void *settings, const Inspection *inspection, Verdict *verdict)
{
    const IdList *members = inspection_members(inspection);
    const uint32_t count = members->count;
    g_autofree Table *tables = g_new0(Table, count);
    g_autofree uint32_t *parents = g_new0(uint32_t, count);
    IdTable positions = id_table_new(count);
    for (uint32_t i = 0; i < count; i++) {
        tables[i] = read_table(members->items[i], inspection_peers(inspection, members->items[i]));
        parents[i] = i;
        id_table_add(&positions, members->items[i], i);
    }
    uint32_t parts = count;
    IdList others = {0};
    for (uint32_t i = 0; i < count; i++) {
        const Table *table = &tables[i];
        check_form(table, verdict);
        check_sizes(settings, table, count, verdict);
        locate_peers(table, &positions, tables, &others);
        for (uint32_t j = 0; j < others.count; j++) {
            const uint32_t other = (uint32_t)others.items[j];
            check_link(table, table->peers.items[j], other != ID_ABSENT ? &tables[other] : NULL,
                       verdict);
            parts -= parts > 1 && other != ID_ABSENT && unite(parents, i, other);
        }
    }
    ids_clear(&others);
    id_table_clear(&positions);
    if (parts > 1) {
        verdict_fault(verdict, "the members form %u parts, with no link between them", parts);
    }
}

static Table live_table(const Inspection *inspection, uint32_t position)
{
    const GossipNode *node = inspection_node(inspection, position);
    return (Table){inspection_members(inspection)->items[position], node->mesh,
                   .peers = node->peers};
}

void gossip_check_member(const void *settings, const Inspection *inspection, uint32_t position,
                         Verdict *verdict)
{
    const IdList *members = inspection_members(inspection);
    const Table table = live_table(inspection, position);
    check_sizes(settings, &table, members->count, verdict);
    for (uint32_t i = 0; i < table.peers.count; i++) {
        uint32_t other = 0;
        const bool is_member = gossip_find(members, table.peers.items[i], &other);
        Table theirs = is_member ? live_table(inspection, other) : (Table){0};
        check_link(&table, table.peers.items[i], is_member ? &theirs : NULL, verdict);
    }
}
