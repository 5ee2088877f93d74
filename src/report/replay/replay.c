#include "report/replay/replay.h"

#include "base/text.h"
#include "plot/format.h"
#include "report/sequence.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* replay.html and the scripts of this folder, which the build turns into strings. */
extern const char REPLAY_HTML[];
extern const char REPLAY_JS[];

enum {
    LONGEST_TEXT = 200,
    MOST_IDLE_NODES = 2000, /* A larger run shows only the nodes that take part. */
    MOST_LINKS = 100000,
};

static json_t *text_of(const char *text)
{
    g_autofree char *shown = format_shorten(text, LONGEST_TEXT);
    return json_string(shown);
}

/* Ids are strings, since a JavaScript number has 53 bits. */
static json_t *id_of(NodeId node)
{
    g_autofree char *text = g_strdup_printf("%" PRIu64, node);
    return json_string(text);
}

/* The page counts in whole nanoseconds, so that its sums are exact. */
static double nanoseconds(double seconds)
{
    return round(fmin(seconds, 1e200) * 1e9);
}

static json_t *whole_number(double number)
{
    return number < 1e18 ? json_integer((json_int_t)number) : json_real(number);
}

static json_t *time_of(double seconds)
{
    return isnan(seconds) ? json_null() : whole_number(nanoseconds(seconds));
}

static const OperationRecord *listed_operation(const Excerpt *excerpt, guint place)
{
    return &g_array_index(excerpt->run->operations, OperationRecord,
                          g_array_index(excerpt->rows, uint32_t, place) - 1);
}

/* The node that a lookup or a search ended by naming. */
static bool find_answer(const OperationRecord *operation, NodeId *node)
{
    guint64 id = 0;
    const bool has_one =
        (operation->kind == KIND_LOOKUP || operation->kind == KIND_SEARCH) &&
        operation->result != NULL &&
        g_ascii_string_to_unsigned(operation->result, 10, 0, UINT64_MAX, &id, NULL);
    *node = id;
    return has_one;
}

static Storyboard plan_storyboard(const Excerpt *excerpt)
{
    const GArray *nodes = excerpt->run->nodes;
    double from = excerpt->from_seconds;
    double until = excerpt->until_seconds;
    IdList cast = {0};
    for (guint i = 0; i < excerpt->messages->len; i++) {
        const TraceRow *message = &g_array_index(excerpt->messages, TraceRow, i);
        ids_append(&cast, message->from);
        ids_append(&cast, message->to);
        from = fmin(from, message->sent);
        until = fmax(until, fmax(message->sent, message->received));
    }
    for (guint i = 0; i < excerpt->rows->len; i++) {
        const OperationRecord *operation = listed_operation(excerpt, i);
        NodeId answer = 0;
        ids_append(&cast, operation->node);
        ids_append(&cast, find_answer(operation, &answer) ? answer : operation->node);
        from = fmin(from, operation->start);
        until = fmax(until, fmax(operation->start, operation->end));
    }
    for (guint i = 0; nodes->len <= MOST_IDLE_NODES && i < nodes->len; i++) {
        ids_append(&cast, g_array_index(nodes, NodeRecord, i).node);
    }
    return storyboard_new(cast, from, until);
}

/* A node is [id, host, sent, received, changes], and a change [time, name, side]. */
static json_t *list_nodes(const RunData *run, const GArray *changes, const Storyboard *board)
{
    json_t *nodes = json_array();
    for (uint32_t i = 0; i < board->cast.count; i++) {
        json_array_append_new(nodes, json_pack("[osii[]]", id_of(board->cast.items[i]), "", 0, 0));
    }
    for (guint i = 0; i < run->nodes->len; i++) {
        const NodeRecord *record = &g_array_index(run->nodes, NodeRecord, i);
        json_t *node = json_array_get(nodes, storyboard_place(board, record->node));
        if (node != NULL) {
            json_array_set_new(node, 1, text_of(record->host));
            json_array_set_new(node, 2, whole_number(fmax(record->all_sent, 0)));
            json_array_set_new(node, 3, whole_number(fmax(record->all_received, 0)));
        }
    }
    for (guint i = 0; i < changes->len; i++) {
        const NodeChange *change = &g_array_index(changes, NodeChange, i);
        const json_t *node = json_array_get(nodes, storyboard_place(board, change->node));
        if (node != NULL && change->time <= board->until_seconds) {
            json_array_append_new(
                json_array_get(node, 4),
                json_pack("[oso*]", time_of(change->time), NODE_CHANGE_NAMES[change->kind],
                          change->kind == NODE_DISCONNECTED ? text_of(change->side) : NULL));
        }
    }
    return nodes;
}

/* Each is [time, offset, characters removed, text inserted]. */
static json_t *list_scenes(const Storyboard *board)
{
    json_t *scenes = json_array();
    for (guint i = 0; i < board->scenes->len; i++) {
        const Scene *scene = &g_array_index(board->scenes, Scene, i);
        json_array_append_new(scenes, json_pack("[oIIs]", time_of(scene->from_seconds),
                                                (json_int_t)scene->offset,
                                                (json_int_t)scene->removed, scene->inserted));
    }
    return scenes;
}

/* For each node, its neighbours. If there are too many, the chosen operation's nodes come first. */
static json_t *list_links(const Excerpt *excerpt, Storyboard *board)
{
    g_autofree bool *is_in_play = g_new0(bool, board->cast.count);
    for (guint i = 0; i < excerpt->messages->len; i++) {
        const TraceRow *message = &g_array_index(excerpt->messages, TraceRow, i);
        if (message->operation == excerpt->row) {
            is_in_play[storyboard_place(board, message->from)] = true;
            is_in_play[storyboard_place(board, message->to)] = true;
        }
    }
    json_t *links = json_array();
    for (uint32_t i = 0; board->links->len > 0 && i < board->cast.count; i++) {
        json_array_append_new(links, json_array());
    }
    uint32_t count = 0;
    for (int round = 0; round < 2; round++) {
        for (guint i = 0; i < board->links->len && count < MOST_LINKS; i++) {
            const StageLink *link = &g_array_index(board->links, StageLink, i);
            if (is_in_play[link->from] == (round == 0)) {
                json_array_append_new(json_array_get(links, link->from), json_integer(link->to));
                count++;
            }
        }
    }
    if (count < board->links->len) {
        g_string_append(board->caption, " The page has room for the links of only some nodes.");
    }
    return links;
}

static json_t *list_operations(const Excerpt *excerpt, const Storyboard *board)
{
    json_t *operations = json_array();
    for (guint i = 0; i < excerpt->rows->len; i++) {
        const OperationRecord *operation = listed_operation(excerpt, i);
        g_autofree char *name = sequence_name(operation);
        g_autofree char *outcome = sequence_outcome(operation);
        NodeId answer = 0;
        const bool has_answer = find_answer(operation, &answer);
        const bool is_fault = (FAULT_VERBS & KIND_BIT(operation->kind)) != 0;
        json_array_append_new(
            operations,
            json_pack("{sI ss ss ss sI so so so so sb sb}", "row",
                      (json_int_t)g_array_index(excerpt->rows, uint32_t, i), "kind",
                      kind_name(operation->kind), "name", name, "outcome", outcome, "node",
                      (json_int_t)storyboard_place(board, operation->node), "answer",
                      has_answer ? json_integer(storyboard_place(board, answer)) : json_null(),
                      "start", time_of(operation->start), "end", time_of(operation->end),
                      "messages", whole_number(fmax(operation->measures[MEASURE_MESSAGES], 0)),
                      "isFailed", operation->has_failed, "isFault",
                      is_fault && !operation->has_failed));
    }
    return operations;
}

/*
 * A message is [time since the last was sent, its delay, from, to, type, row], with nodes and types
 * by their index. The delay of a lost one is minus its fate.
 */
static void add_messages(json_t *data, const Excerpt *excerpt, const Storyboard *board)
{
    json_t *messages = json_array();
    json_t *types = json_array();
    json_t *losses = json_array();
    g_autoptr(GPtrArray) known_types = g_ptr_array_new();
    double last_sent = 0;
    for (guint i = 0; i < excerpt->messages->len; i++) {
        const TraceRow *message = &g_array_index(excerpt->messages, TraceRow, i);
        guint type = known_types->len;
        if (!g_ptr_array_find(known_types, message->type, &type)) {
            g_ptr_array_add(known_types, (void *)message->type);
            json_array_append_new(types, text_of(message->type));
        }
        const double sent = nanoseconds(message->sent);
        const double delay = message->fate != FATE_ARRIVED ? -(double)message->fate
                                                           : nanoseconds(message->received) - sent;
        json_array_append_new(messages, json_pack("[oo iii I]", whole_number(sent - last_sent),
                                                  whole_number(delay),
                                                  (int)storyboard_place(board, message->from),
                                                  (int)storyboard_place(board, message->to),
                                                  (int)type, (json_int_t)message->operation));
        last_sent = sent;
    }
    for (uint32_t fate = 0; fate <= FATE_UNKNOWN; fate++) {
        json_array_append_new(losses, json_pack("[ss]", FATES[fate].name, FATES[fate].words));
    }
    json_object_update_new(
        data, json_pack("{so so so}", "messages", messages, "types", types, "losses", losses));
}

static void describe_window(GString *extent, const Excerpt *excerpt)
{
    const GArray *messages = excerpt->messages;
    double first = INFINITY;
    double last = 0;
    for (guint i = 0; i < messages->len; i++) {
        const double sent = g_array_index(messages, TraceRow, i).sent;
        if (sent >= excerpt->from_seconds && sent <= excerpt->until_seconds) {
            first = fmin(first, sent);
            last = sent;
        }
    }
    g_string_append_printf(extent,
                           "a window of the run: %s of its %s messages, sent from %.9g s to %.9g s",
                           format_number((double)excerpt->in_window).text,
                           format_number((double)excerpt->total).text, first, last);
    if (excerpt->stride > 1) {
        g_string_append_printf(extent, ", an even sample of one in %" PRIu64 " of that instant's",
                               excerpt->stride);
    }
}

static void describe_extent(GString *extent, const Excerpt *excerpt, const Storyboard *board)
{
    const RunData *run = excerpt->run;
    const bool is_whole = excerpt->in_window == excerpt->total;
    g_string_assign(extent, "plays ");
    if (is_whole) {
        g_string_append_printf(extent, "all %s message%s of the run",
                               format_number((double)excerpt->total).text, plural(excerpt->total));
    } else if (excerpt->row > 0) {
        const double all = g_array_index(run->operations, OperationRecord, excerpt->row - 1)
                               .measures[MEASURE_MESSAGES];
        if ((double)excerpt->of_chosen < all) {
            g_string_append_printf(extent, "the first %s messages of ",
                                   format_number((double)excerpt->of_chosen).text);
        }
        g_string_append_printf(extent, "operation %u%s", excerpt->row,
                               excerpt->in_window > 0 ? ", and " : "");
    }
    if (!is_whole && excerpt->in_window > 0) {
        describe_window(extent, excerpt);
    }
    if (excerpt->rows->len > 0 && excerpt->rows->len < run->operations->len) {
        g_string_append_printf(extent, ". It has %s of the %s operations",
                               format_number(excerpt->rows->len).text,
                               format_number(run->operations->len).text);
    }
    if (board->cast.count < run->nodes->len) {
        g_string_append_printf(extent, ". It draws %s of the %s nodes",
                               format_number(board->cast.count).text,
                               format_number(run->nodes->len).text);
    }
    g_string_append(extent, is_whole ? "."
                                     : ". For others, give 'ringtree report' --operation N "
                                       "or --from SECONDS.");
}

/* Maintenance would bury the operations, but is all that some runs have. */
static json_t *choose_opening(const Excerpt *excerpt, bool opens_on_window)
{
    if (excerpt->row > 0) {
        return json_sprintf("%u", excerpt->row);
    }
    bool has_operations = false;
    for (guint i = 0; i < excerpt->messages->len; i++) {
        has_operations |= g_array_index(excerpt->messages, TraceRow, i).operation > 0;
    }
    return json_string(has_operations && !opens_on_window ? "operations" : "all");
}

/* The page runs no script but ours, and the data, without a single <, cannot end their element. */
static char *fill_page(const json_t *data)
{
    guint8 digest[32];
    gsize size = sizeof digest;
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    g_checksum_update(sum, (const guchar *)REPLAY_JS, -1);
    g_checksum_get_digest(sum, digest, &size);
    g_autofree char *hash = g_base64_encode(digest, size);
    GString *page = g_string_new(REPLAY_HTML);
    g_string_replace(page, "@HASH@", hash, 1);
    g_string_append(page, "<script type=\"application/json\" id=\"data\">");
    char *dump = json_dumps(data, JSON_COMPACT);
    for (const char *c = dump; *c != '\0'; c++) {
        g_string_append_len(page, *c == '<' ? "\\u003c" : c, *c == '<' ? -1 : 1);
    }
    free(dump);
    g_string_append_printf(page, "</script>\n<script>%s</script>\n", REPLAY_JS);
    return g_string_free(page, false);
}

char *replay_page(const Result *result, const Excerpt *excerpt, bool opens_on_window,
                  GString *extent, GError **error)
{
    const RunData *run = &result->data;
    g_auto(Storyboard) board = plan_storyboard(excerpt);
    g_autoptr(GArray) changes = trace_read_changes(run, error);
    if (changes == NULL ||
        (result->views->stage != NULL && !result->views->stage(run, &board, error))) {
        return NULL;
    }
    if (board.scenes->len == 0) {
        g_string_prepend(board.caption, "The nodes stand clockwise by id, not to scale.");
    }
    describe_extent(extent, excerpt, &board);
    json_t *links = list_links(excerpt, &board);
    json_auto_t *data = json_pack(
        "{sO ss ss ss sb so so so s{so so} so so so so}", "protocol",
        json_object_get(run->summary, "protocol"), "extent", extent->str, "caption",
        board.caption->str, "noOperation",
        trace_rows_name_operations(run->folder) ? "maintenance" : "", "isWhole",
        excerpt->in_window == excerpt->total, "opening", choose_opening(excerpt, opens_on_window),
        "from", time_of(board.from_seconds), "until", time_of(board.until_seconds), "window",
        "from", time_of(excerpt->from_seconds), "until", time_of(excerpt->until_seconds), "nodes",
        list_nodes(run, changes, &board), "operations", list_operations(excerpt, &board), "groups",
        list_scenes(&board), "links", links);
    add_messages(data, excerpt, &board);
    return fill_page(data);
}
