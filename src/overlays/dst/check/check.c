/* The four invariants, verified over all tables. Each fault names a node, a stage and a rule. */
#include "dst/check/check.h"

#include "dst/repair/repair.h"
#include "ringtree/extended/id_table.h"

#include <inttypes.h>

enum {
    LOOKAHEAD = 8
};

typedef enum {
    RULE_BOUNDS = 1,
    RULE_AGREEMENT,
    RULE_REPRESENTATIVES,
    RULE_PREDECESSORS,
} Rule;

/* One row of one table, under examination. */
typedef struct {
    const Forest *forest;
    const IdTable *indexes; /* In the forest. */
    Verdict *verdict;
    const Table *table;
    uint32_t stage;
} Place;

G_GNUC_PRINTF(3, 4) static void report(const Place *place, Rule rule, const char *format, ...)
{
    static const char *const names[] = {[RULE_BOUNDS] = "group size",
                                        [RULE_AGREEMENT] = "agreement",
                                        [RULE_REPRESENTATIVES] = "representatives",
                                        [RULE_PREDECESSORS] = "predecessors"};
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *detail = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    verdict_fault(place->verdict, "node %" PRIu64 ", stage %u, rule %d (%s): %s",
                  place->table->self, place->stage, rule, names[rule], detail);
}

static uint32_t occurrences(const IdList *list, NodeId id)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < list->count; i++) {
        count += list->items[i] == id;
    }
    return count;
}

static const Table *find_table(const Place *place, NodeId id)
{
    const uint32_t index = id_table_find(place->indexes, id);
    return index != ID_ABSENT ? &place->forest->tables[index] : NULL;
}

static void check_size(const Place *place)
{
    const Forest *forest = place->forest;
    const bool is_root = place->stage + 1 == place->table->height;
    const uint32_t least_of_root = forest->count == 1 && place->stage == 0 ? 1 : 2;
    const uint32_t least = is_root ? least_of_root : forest->least;
    const uint32_t size = table_get_size(place->table, place->stage);
    if (size < least || size > forest->most) {
        report(place, RULE_BOUNDS, "its group has size %u, outside %u to %u", size, least,
               forest->most);
    }
}

/* Returns whether groups can be told from this row. */
static bool check_entries(const Place *place)
{
    const uint64_t faults = verdict_fault_count(place->verdict);
    const IdList *row = table_row(place->table, place->stage);
    if (occurrences(row, place->table->self) != 1) {
        report(place, RULE_REPRESENTATIVES, "it must stand for its own child, once");
    }
    for (uint32_t i = 0; i < row->count; i++) {
        if (find_table(place, row->items[i]) == NULL) {
            report(place, RULE_REPRESENTATIVES, "entry %u is %" PRIu64 ", not a live member", i,
                   row->items[i]);
        }
    }
    return verdict_fault_count(place->verdict) == faults;
}

static void check_is_listed(const Place *place)
{
    const NodeId self = place->table->self;
    const IdList *row = table_row(place->table, place->stage);
    for (uint32_t i = 0; i < row->count; i++) {
        Place rep = *place;
        rep.table = row->items[i] != self ? find_table(place, row->items[i]) : NULL;
        if (rep.table != NULL && rep.stage < rep.table->height &&
            occurrences(table_preds(rep.table, rep.stage), self) != 1) {
            report(&rep, RULE_PREDECESSORS, "it must list %" PRIu64 ", which uses it, once", self);
        }
    }
}

static void check_preds(const Place *place)
{
    const NodeId self = place->table->self;
    const uint32_t stage = place->stage;
    const IdList *preds = table_preds(place->table, stage);
    for (uint32_t i = 0; i < preds->count; i++) {
        const Table *pred = find_table(place, preds->items[i]);
        if (pred == NULL || pred->self == self || stage >= pred->height ||
            !ids_contain(table_row(pred, stage), self)) {
            report(place, RULE_PREDECESSORS, "it lists %" PRIu64 ", which does not use it",
                   preds->items[i]);
        }
    }
}

/* A group goes by its first node. */
typedef struct {
    uint32_t node;
    uint32_t child; /* The group that holds it, one stage down. */
} Entry;

/* One stage of all tables, with nodes by index. Packed, it stays in the processor's caches. */
typedef struct {
    uint32_t *child;  /* By node. */
    uint32_t *starts; /* Of each node's row among the entries, and of the row after the last. */
    Entry *entries;
    uint32_t room;
} Layer;

static uint32_t size_in(const Layer *layer, uint32_t node)
{
    return layer->starts[node + 1] - layer->starts[node];
}

static const Entry *row_in(const Layer *layer, uint32_t node)
{
    return &layer->entries[layer->starts[node]];
}

static void fetch_stage(const Place *place, uint32_t node)
{
    if (node < place->forest->count) {
        __builtin_prefetch(&place->forest->tables[node].stages[place->stage]);
        __builtin_prefetch(&place->forest->tables[node].stages[place->stage].room[1]);
    }
}

static void pack_stage(const Place *place, Layer *layer)
{
    const Forest *forest = place->forest;
    for (uint32_t i = 0; i < forest->count; i++) {
        fetch_stage(place, i + LOOKAHEAD);
        const IdList *row = table_row(&forest->tables[i], place->stage);
        layer->starts[i + 1] = layer->starts[i] + row->count;
        if (layer->starts[i + 1] > layer->room) {
            layer->room = 2 * layer->starts[i + 1];
            layer->entries = g_renew(Entry, layer->entries, layer->room);
        }
        for (uint32_t k = 0; k < row->count; k++) {
            const uint32_t node = id_table_find(place->indexes, row->items[k]);
            layer->entries[layer->starts[i] + k] = (Entry){node, layer->child[node]};
        }
    }
}

/* Each listing is a use, no two are the same, and there are as many listings as uses. */
static bool has_exact_preds(const Place *place, const Layer *layer)
{
    uint32_t listings = 0;
    bool is_exact = true;
    for (uint32_t i = 0; i < place->forest->count && is_exact; i++) {
        fetch_stage(place, i + LOOKAHEAD);
        const IdList *preds = table_preds(&place->forest->tables[i], place->stage);
        listings += preds->count;
        for (uint32_t k = 0; k < preds->count; k++) {
            const uint32_t pred = id_table_find(place->indexes, preds->items[k]);
            uint32_t uses = 0;
            for (uint32_t j = 0; pred != ID_ABSENT && pred != i && j < size_in(layer, pred); j++) {
                uses += row_in(layer, pred)[j].node == i;
            }
            is_exact &= uses == 1 && ids_position(preds, preds->items[k]) == k;
        }
    }
    return is_exact && listings + place->forest->count == layer->starts[place->forest->count];
}

static bool lists_child(const Entry *row, uint32_t size, uint32_t child)
{
    for (uint32_t i = 0; i < size; i++) {
        if (row[i].child == child) {
            return true;
        }
    }
    return false;
}

static void compare_rows(const Place *place, const Layer *layer, uint32_t node, uint32_t other)
{
    const Table *other_table = &place->forest->tables[other];
    const Entry *row = row_in(layer, node);
    const uint32_t size = size_in(layer, node);
    if (size != size_in(layer, other)) {
        report(place, RULE_AGREEMENT, "it counts %u children, and %" PRIu64 " of its group %u",
               size, other_table->self, size_in(layer, other));
        return;
    }
    for (uint32_t i = 0; i < size; i++) {
        const uint32_t expected = row_in(layer, other)[i].child;
        if (row[i].child == expected) {
            continue;
        }
        if (place->stage == 0 || lists_child(row, size, expected)) {
            report(place, RULE_AGREEMENT, "it and %" PRIu64 " disagree on child %u",
                   other_table->self, i);
        } else {
            report(place, RULE_REPRESENTATIVES,
                   "entry %u is %" PRIu64 ", not a member of that child as %" PRIu64 " knows it", i,
                   table_row(place->table, place->stage)->items[i], other_table->self);
        }
        return;
    }
}

static void check_distinct_children(const Place *place, const Entry *row, uint32_t size)
{
    for (uint32_t i = 0; i < size; i++) {
        if (lists_child(row, i, row[i].child)) {
            report(place, RULE_REPRESENTATIVES,
                   "entry %u is %" PRIu64 ", in the same child as an earlier entry", i,
                   table_row(place->table, place->stage)->items[i]);
        }
    }
}

/* Agreeing with every representative, and with the first node of its own child, ties a group. */
static void check_group(const Place *place, const Layer *layer, uint32_t node)
{
    const uint64_t faults = verdict_fault_count(place->verdict);
    const Entry *row = row_in(layer, node);
    compare_rows(place, layer, node, layer->child[node]);
    for (uint32_t i = 0; i < size_in(layer, node) && verdict_fault_count(place->verdict) == faults;
         i++) {
        compare_rows(place, layer, node, row[i].node);
    }
    if (verdict_fault_count(place->verdict) == faults) {
        check_distinct_children(place, row, size_in(layer, node));
    }
}

static void check_one_root(Place place, const uint32_t *roots)
{
    const Forest *forest = place.forest;
    for (uint32_t i = 1; i < forest->count; i++) {
        if (roots[i] != roots[0]) {
            place.table = &forest->tables[i];
            place.stage = place.table->height - 1;
            report(&place, RULE_AGREEMENT, "it is not under the same root as %" PRIu64,
                   forest->tables[0].self);
        }
    }
}

/* Returns whether it found the predecessors right too. */
static bool check_groups(Place place, uint32_t height)
{
    const Forest *forest = place.forest;
    Layer layer = {g_new0(uint32_t, forest->count + 1), g_new0(uint32_t, forest->count + 1),
                   g_new0(Entry, 1), 1};
    bool has_right_preds = true;
    for (uint32_t i = 0; i < forest->count; i++) {
        layer.child[i] = i;
    }
    /* Above a broken stage, the groups are not defined. */
    const uint64_t faults = verdict_fault_count(place.verdict);
    for (place.stage = 0; place.stage < height && verdict_fault_count(place.verdict) == faults;
         place.stage++) {
        pack_stage(&place, &layer);
        has_right_preds = has_right_preds && has_exact_preds(&place, &layer);
        for (uint32_t i = 0; i < forest->count; i++) {
            place.table = &forest->tables[i];
            check_group(&place, &layer, i);
            layer.child[i] = row_in(&layer, i)->child; /* No other row reads its old value. */
        }
    }
    if (verdict_fault_count(place.verdict) == faults) {
        check_one_root(place, layer.child);
    }
    g_free(layer.child);
    g_free(layer.starts);
    g_free(layer.entries);
    return has_right_preds && verdict_fault_count(place.verdict) == faults;
}

static void check_each_row(Place place, void (*check)(const Place *place))
{
    for (uint32_t i = 0; i < place.forest->count; i++) {
        place.table = &place.forest->tables[i];
        for (place.stage = 0; place.stage < place.table->height; place.stage++) {
            check(&place);
        }
    }
}

/* Boyer and Moore's vote, so that the odd one out gets the blame. */
static uint32_t common_height(const Forest *forest)
{
    uint32_t height = 0;
    int64_t lead = 0;
    for (uint32_t i = 0; i < forest->count; i++) {
        height = lead == 0 ? forest->tables[i].height : height;
        lead += forest->tables[i].height == height ? 1 : -1;
    }
    return MAX(height, 1U);
}

void dst_check_forest(const Forest *forest, Verdict *verdict)
{
    IdTable indexes = id_table_new(forest->count);
    for (uint32_t i = 0; i < forest->count; i++) {
        id_table_add(&indexes, forest->tables[i].self, i);
    }
    const uint32_t height = common_height(forest);
    bool has_sound_rows = true;
    Place place = {forest, &indexes, .verdict = verdict};
    for (uint32_t i = 0; i < forest->count; i++) {
        place.table = &forest->tables[i];
        place.stage = MIN(place.table->height, height);
        if (place.table->height != height) {
            report(&place, RULE_AGREEMENT, "its height is %u, not %u", place.table->height, height);
            has_sound_rows = false;
        }
        for (place.stage = 0; place.stage < place.table->height; place.stage++) {
            check_size(&place);
            has_sound_rows &= check_entries(&place);
        }
    }
    /* Naming the predecessors at fault takes much longer than knowing that there are some. */
    if (!has_sound_rows || !check_groups(place, height)) {
        check_each_row(place, check_is_listed);
        check_each_row(place, check_preds);
    }
    id_table_clear(&indexes);
}

static void check_is_idle(const void *settings, const Inspection *inspection, uint32_t position,
                          Verdict *verdict)
{
    const DstNode *node = inspection_node(inspection, position);
    /* With time-outs, some probe or receipt is always awaited. */
    const bool is_waiting = dst_has_timeouts(settings)
                                ? replace_is_under_way(inspection, position)
                                : inspection_open_requests(inspection, position, NULL) > 0;
    if (!lock_is_free(&node->lock) || node->leader.is_parked || is_waiting) {
        verdict_fault(verdict, "node %" PRIu64 " is still locked or waiting", node->table.self);
    }
}

void dst_check(const void *settings, const Inspection *inspection, Verdict *verdict)
{
    const Forest forest = forest_of_members(settings, inspection);
    dst_check_forest(&forest, verdict);
    g_free(forest.tables);
    for (uint32_t i = 0; i < inspection_members(inspection)->count; i++) {
        check_is_idle(settings, inspection, i, verdict);
    }
}

static void check_all_live(const Place *place, const IdList *entries, const IdList *members)
{
    for (uint32_t i = 0; i < entries->count; i++) {
        const uint32_t position = ids_lower_bound(members, entries->items[i]);
        if (position == members->count || members->items[position] != entries->items[i]) {
            report(place, RULE_REPRESENTATIVES, "%" PRIu64 " is not a live member",
                   entries->items[i]);
        }
    }
}

void dst_check_member(const void *settings, const Inspection *inspection, uint32_t position,
                      Verdict *verdict)
{
    const DstSettings *dst = settings;
    const IdList *members = inspection_members(inspection);
    Place place = {&(Forest){dst->least, dst->most, .count = members->count}, .verdict = verdict,
                   .table = inspection_node(inspection, position)};
    for (; place.stage < place.table->height; place.stage++) {
        check_size(&place);
        check_all_live(&place, table_row(place.table, place.stage), members);
        check_all_live(&place, table_preds(place.table, place.stage), members);
    }
    check_is_idle(settings, inspection, position, verdict);
}
