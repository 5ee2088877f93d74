/*
 * The tree as it changes during a replay, from the rows that the run recorded. A group of a stage
 * is the nodes that their rows connect, up to that stage. That holds in broken trees too.
 */
#include "base/files.h"
#include "base/output.h"
#include "dst/view/history.h"
#include "dst/view/sections.h"
#include "results/read/trace_rows.h"
#include "ringtree/extended/id_table.h"

#include <math.h>

#define NONE UINT32_MAX
#define MOST_WORK 1e8 /* Nodes times stages, over all scenes. */

enum {
    MOST_STAGES = 64
};

typedef struct {
    uint32_t node;
    double since; /* One from before the node's crash is of its earlier incarnation. */
} Entry;

typedef struct {
    Entry *entries;
    uint32_t count;
} Row;

typedef struct {
    NodeChangeKind state;
    double crashed_seconds;
} Holder;

typedef struct {
    double start;
    double end;
} Span;

typedef struct {
    const RunData *run;
    Storyboard *board;
    IdTable places;
    Holder *holders;        /* As run->nodes. */
    Row *rows[MOST_STAGES]; /* Likewise, for each stage below the height. */
    uint32_t height;
    GArray *changes; /* NodeChange */
    guint changes_done;
    GArray *moments; /* At which to draw, rising. */
    guint moments_done;
    GArray *spans; /* Of the operations that reshape the tree, by start. */
    guint spans_done;
    double busy_until;
    double stray_seconds; /* Of an edit that no such operation covers, still to be drawn; or NAN. */
    bool is_stale;
    double work;
    double full_seconds; /* When the page had no more room, or NAN. */
} Recording;

/* A group at one stage, named by one of its nodes. Level 0 has the nodes themselves. */
typedef struct {
    uint32_t position;
    uint32_t first_child;
    uint32_t next_sibling;
    bool is_real; /* Some member has a row for it. */
} Group;

static Row row_of(const Recording *recording, uint32_t node, uint32_t stage)
{
    return recording->holders[node].state == NODE_MEMBER ? recording->rows[stage][node] : (Row){0};
}

/* A crashed node stays in its group for as long as a brother lists it. */
static bool is_in_force(const Recording *recording, const Group *nodes, Entry entry, uint32_t stage)
{
    const Holder *other = &recording->holders[entry.node];
    return other->state == NODE_MEMBER
               ? entry.since > other->crashed_seconds
               : other->state == NODE_CRASHED && (stage == 0 || nodes[entry.node].is_real);
}

static uint32_t find_root(uint32_t *roots, uint32_t node)
{
    while (roots[node] != node) {
        node = roots[node] = roots[roots[node]];
    }
    return node;
}

/* `owners` names the group of each node at the stage below, and afterwards at this one. */
static void join_stage(const Recording *recording, uint32_t stage, Group *nodes, uint32_t *owners)
{
    const uint32_t count = recording->run->nodes->len;
    Group *below = nodes + (size_t)stage * count;
    Group *above = below + count;
    g_autofree uint32_t *roots = g_memdup2(owners, count * sizeof *owners);
    for (uint32_t node = 0; node < count; node++) {
        const Row row = row_of(recording, node, stage);
        for (uint32_t i = 0; i < row.count; i++) {
            const Entry entry = row.entries[i];
            if (is_in_force(recording, nodes, entry, stage)) {
                nodes[entry.node].is_real |= stage == 0;
                below[owners[entry.node]].position = i;
                roots[find_root(roots, entry.node)] = find_root(roots, node);
            }
        }
    }
    for (uint32_t node = 0; node < count; node++) {
        const uint32_t root = find_root(roots, node);
        above[root].is_real |= row_of(recording, node, stage).count > 0;
        if (owners[node] == node && nodes[node].is_real) {
            uint32_t *link = &above[root].first_child;
            while (*link != NONE && below[*link].position <= below[node].position) {
                link = &below[*link].next_sibling;
            }
            below[node].next_sibling = *link;
            *link = node;
        }
    }
    for (uint32_t node = 0; node < count; node++) {
        owners[node] = find_root(roots, node);
    }
}

static void append_group(GString *text, const GArray *nodes, const Group *groups, uint32_t level,
                         uint32_t name)
{
    if (level == 0) {
        char digits[MOST_DIGITS + 1] = "";
        const NodeId id = g_array_index(nodes, NodeRecord, name).node;
        g_string_append_c(g_string_append(text, output_spell(digits + MOST_DIGITS, id)), ' ');
        return;
    }
    const Group *group = &groups[(size_t)level * nodes->len + name];
    const Group *children = &groups[(size_t)(level - 1) * nodes->len];
    g_string_append(text, group->is_real ? "[" : "");
    for (uint32_t child = group->first_child; child != NONE; child = children[child].next_sibling) {
        append_group(text, nodes, groups, level - 1, child);
    }
    g_string_append(text, group->is_real ? "]" : "");
}

/* In brackets: one tree after the other, if there are several. */
static char *describe_groups(const Recording *recording)
{
    const GArray *nodes = recording->run->nodes;
    const size_t total = (size_t)(recording->height + 1) * nodes->len;
    g_autofree Group *groups = g_new(Group, total);
    g_autofree uint32_t *owners = g_new(uint32_t, nodes->len);
    for (size_t i = 0; i < total; i++) {
        groups[i] = (Group){.first_child = NONE, .next_sibling = NONE};
    }
    for (uint32_t node = 0; node < nodes->len; node++) {
        owners[node] = node;
    }
    for (uint32_t stage = 0; stage < recording->height; stage++) {
        join_stage(recording, stage, groups, owners);
    }
    GString *text = g_string_new(NULL);
    for (uint32_t node = 0; node < nodes->len; node++) {
        if (owners[node] == node && groups[node].is_real) {
            append_group(text, nodes, groups, recording->height, node);
        }
    }
    return g_string_free(text, false);
}

static uint32_t place_of(const Recording *recording, NodeId node)
{
    const IdSlot *slot = id_table_slot(&recording->places, node);
    return slot->is_used ? slot->number : NONE;
}

static void draw_at(Recording *recording, double time)
{
    for (; recording->changes_done < recording->changes->len; recording->changes_done++) {
        const NodeChange *change =
            &g_array_index(recording->changes, NodeChange, recording->changes_done);
        const uint32_t place = place_of(recording, change->node);
        if (change->time > time) {
            break;
        }
        if (place != NONE && change->kind <= NODE_CRASHED) {
            Holder *holder = &recording->holders[place];
            holder->state = change->kind;
            holder->crashed_seconds =
                change->kind == NODE_CRASHED ? change->time : holder->crashed_seconds;
            recording->is_stale = true;
        }
    }
    if (!recording->is_stale || !isnan(recording->full_seconds)) {
        return;
    }
    recording->is_stale = false;
    g_autofree char *groups = describe_groups(recording);
    if (recording->work > MOST_WORK || !storyboard_add_scene(recording->board, time, groups)) {
        recording->full_seconds = time;
    }
    recording->work += (double)recording->height * recording->run->nodes->len;
}

static void draw_before(Recording *recording, double time)
{
    const GArray *moments = recording->moments;
    if (recording->stray_seconds < time) {
        draw_at(recording, recording->stray_seconds);
        recording->stray_seconds = NAN;
    }
    while (recording->moments_done < moments->len &&
           g_array_index(moments, double, recording->moments_done) < time) {
        draw_at(recording, g_array_index(moments, double, recording->moments_done++));
    }
}

/* In mid-wave the rows contradict each other, so an operation's edits are drawn as it ends. */
static bool is_in_operation(Recording *recording, double time)
{
    const GArray *spans = recording->spans;
    while (recording->spans_done < spans->len &&
           g_array_index(spans, Span, recording->spans_done).start <= time) {
        recording->busy_until =
            fmax(recording->busy_until, g_array_index(spans, Span, recording->spans_done++).end);
    }
    return time <= recording->busy_until;
}

static void set_row(Recording *recording, uint32_t node, uint32_t stage, const IdList *ids,
                    double time)
{
    while (recording->height <= stage) {
        recording->rows[recording->height++] = g_new0(Row, recording->run->nodes->len);
    }
    const Row old = recording->rows[stage][node];
    Row row = {g_new(Entry, ids->count), 0};
    for (uint32_t i = 0; i < ids->count; i++) {
        Entry entry = {place_of(recording, ids->items[i]), time};
        for (uint32_t j = 0; j < old.count && entry.node != node; j++) {
            entry = old.entries[j].node == entry.node ? old.entries[j] : entry;
        }
        if (entry.node != NONE) {
            row.entries[row.count++] = entry;
        }
    }
    g_free(old.entries);
    recording->rows[stage][node] = row;
    recording->is_stale = true;
}

/* Stops, with no error, once the rest would not be shown. */
static bool read_edit(void *context, const CsvReader *cells, GError **error)
{
    Recording *recording = context;
    double time = 0;
    NodeId node = 0;
    uint64_t stage = 0;
    if (!records_number(cells, "time", &time, error) || !records_id(cells, "node", &node, error) ||
        !records_id(cells, "stage", &stage, error) || time > recording->board->until_seconds ||
        !isnan(recording->full_seconds)) {
        return false;
    }
    const uint32_t place = place_of(recording, node);
    IdList ids = {0};
    const bool is_sound = !isnan(time) && place != NONE && stage < MOST_STAGES &&
                          csv_parse_ids("the id", csv_cell(cells, "row"), &ids, NULL);
    if (is_sound) {
        draw_before(recording, time);
        set_row(recording, place, (uint32_t)stage, &ids, time);
        if (time > recording->board->from_seconds && !is_in_operation(recording, time)) {
            recording->stray_seconds = time;
        }
    }
    ids_clear(&ids);
    return is_sound || fail_at(error, csv_path(cells), csv_line(cells),
                               "this is no row of a node's table; run the simulation again");
}

/* Also for a Span, by its start. */
static int compare_times(const void *left, const void *right)
{
    const double first = *(const double *)left;
    const double second = *(const double *)right;
    return (first > second) - (first < second);
}

static bool reshapes(const OperationRecord *operation)
{
    return operation->kind <= KIND_CRASH && !isnan(operation->end);
}

static void add_moment(const Recording *recording, double time)
{
    if (time >= recording->board->from_seconds && time <= recording->board->until_seconds) {
        g_array_append_val(recording->moments, time);
    }
}

static void list_moments(const Recording *recording)
{
    const GArray *operations = recording->run->operations;
    add_moment(recording, recording->board->from_seconds);
    for (guint i = 0; i < operations->len; i++) {
        const OperationRecord *operation = &g_array_index(operations, OperationRecord, i);
        const Span span = {operation->start, operation->end};
        if (reshapes(operation)) {
            g_array_append_val(recording->spans, span);
            add_moment(recording, span.end);
        }
    }
    for (guint i = 0; i < recording->changes->len; i++) {
        add_moment(recording, g_array_index(recording->changes, NodeChange, i).time);
    }
    g_array_sort(recording->spans, compare_times);
    g_array_sort(recording->moments, compare_times);
}

static void warn_if_full(Storyboard *board, double full_seconds)
{
    if (!isnan(full_seconds)) {
        g_string_append_printf(board->caption,
                               " The page has no room for changes of the groups from %.9g s on.",
                               full_seconds);
    }
}

static bool stage_recorded(const RunData *run, Storyboard *board, GError **error)
{
    static const char *const COLUMNS[] = {"time", "node", "stage", "row", NULL};
    g_autoptr(GArray) changes = trace_read_changes(run, error);
    if (changes == NULL) {
        return false;
    }
    g_autoptr(GArray) moments = g_array_new(false, false, sizeof(double));
    g_autoptr(GArray) spans = g_array_new(false, false, sizeof(Span));
    g_autofree Holder *holders = g_new(Holder, run->nodes->len);
    Recording recording = {run,
                           board,
                           id_table_new(run->nodes->len),
                           holders,
                           .changes = changes,
                           .moments = moments,
                           .spans = spans,
                           .busy_until = -1,
                           .stray_seconds = NAN,
                           .is_stale = true,
                           .full_seconds = NAN};
    for (uint32_t i = 0; i < run->nodes->len; i++) {
        holders[i] = (Holder){NODE_LEFT, -1};
        id_table_add(&recording.places, g_array_index(run->nodes, NodeRecord, i).node, i);
    }
    list_moments(&recording);
    const bool is_read =
        records_visit(run->folder, ROWS_NAME, COLUMNS, read_edit, &recording, error);
    draw_before(&recording, INFINITY);
    g_string_append(board->caption,
                    "Each box is a group, as the nodes' tables had it when the last "
                    "join, departure or repair took effect or ended.");
    warn_if_full(board, recording.full_seconds);
    for (uint32_t stage = 0; stage < recording.height; stage++) {
        for (uint32_t i = 0; i < run->nodes->len; i++) {
            g_free(recording.rows[stage][i].entries);
        }
        g_free(recording.rows[stage]);
    }
    id_table_clear(&recording.places);
    return is_read;
}

/* Version 0.1.0 recorded no rows. Its operations take effect in the order of their rows. */
static void stage_from_model(const RunData *run, Model *model, Storyboard *board)
{
    double now = 0;
    bool has_room = true;
    for (guint i = 0; i <= run->operations->len && now <= board->until_seconds && has_room; i++) {
        const OperationRecord *next =
            i < run->operations->len ? &g_array_index(run->operations, OperationRecord, i) : NULL;
        if (next != NULL && !reshapes(next)) {
            continue;
        }
        if (next == NULL || fmax(now, next->end) > board->from_seconds) {
            g_autofree char *groups = model_shape(model);
            has_room = storyboard_add_scene(board, now, groups);
        }
        if (next != NULL && has_room) {
            now = fmax(now, next->end);
            history_advance(model, run, i);
        }
    }
    g_string_append(board->caption,
                    "Each box is a group. This run did not record them, so they follow from its "
                    "operations, and may change late.");
    warn_if_full(board, has_room ? NAN : now);
}

bool dst_stage(const RunData *run, Storyboard *board, GError **error)
{
    if (files_exist(run->folder, ROWS_NAME)) {
        return stage_recorded(run, board, error);
    }
    g_autoptr(Model) model = history_start(run);
    if (model != NULL) {
        stage_from_model(run, model, board);
    } else {
        g_string_append(board->caption, " This run did not record its groups.");
    }
    return true;
}
