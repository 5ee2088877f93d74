#include "report/replay/replay.h"

#include "plot/format.h"
#include "report/sequence.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* replay.html and replay.js of this folder, which the build turns into strings. */
extern const char REPLAY_HTML[];
extern const char REPLAY_JS[];

enum {
    LONGEST_TEXT = 200,
    TIME_DIGITS = 15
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

/* A crash's row lasts until it is repaired. */
static double takes_effect(const OperationRecord *operation)
{
    return operation->has_failed           ? NAN
           : operation->kind == KIND_CRASH ? operation->start
                                           : operation->end;
}

static json_t *time_of(double seconds)
{
    return isfinite(seconds) ? json_real(seconds) : json_null();
}

/* A node's `changes` are the times at which its state becomes another. */
static json_t *list_nodes(const RunData *run, const Storyboard *board)
{
    json_t *nodes = json_array();
    for (uint32_t i = 0; i < board->cast.count; i++) {
        json_array_append_new(nodes, json_pack("{so ss s[]}", "id", id_of(board->cast.items[i]),
                                               "host", "", "changes"));
    }
    for (guint i = 0; i < run->nodes->len; i++) {
        const NodeRecord *node = &g_array_index(run->nodes, NodeRecord, i);
        if (storyboard_casts(board, node->node)) {
            json_object_set_new(json_array_get(nodes, ids_lower_bound(&board->cast, node->node)),
                                "host", text_of(node->host));
        }
    }
    for (guint i = 0; i < run->operations->len; i++) {
        const OperationRecord *operation = &g_array_index(run->operations, OperationRecord, i);
        const OperationKind kind = operation->kind;
        if ((kind == KIND_JOIN || kind == KIND_LEAVE || kind == KIND_CRASH) &&
            storyboard_casts(board, operation->node)) {
            json_t *node = json_array_get(nodes, ids_lower_bound(&board->cast, operation->node));
            json_array_append_new(
                json_object_get(node, "changes"),
                json_pack("[so]", kind_name(kind), time_of(takes_effect(operation))));
        }
    }
    return nodes;
}

static json_t *list_scenes(const Storyboard *board)
{
    json_t *scenes = json_array();
    for (guint i = 0; i < board->scenes->len; i++) {
        const Scene *scene = board->scenes->pdata[i];
        json_t *seats = json_array();
        for (guint j = 0; j < scene->seats->len; j++) {
            const Seat *seat = &g_array_index(scene->seats, Seat, j);
            g_assert(storyboard_casts(board, seat->node));
            json_array_append_new(
                seats, json_pack("[iiii]", (int)ids_lower_bound(&board->cast, seat->node),
                                 (int)lround(seat->x), (int)lround(seat->y), (int)seat->width));
        }
        json_array_append_new(scenes,
                              json_pack("{sf si si ss so}", "from", scene->from_seconds, "width",
                                        (int)ceil(scene->width), "height", (int)ceil(scene->height),
                                        "backdrop", scene->backdrop->str, "seats", seats));
    }
    return scenes;
}

static json_t *describe_operation(const RunData *run, uint32_t row)
{
    const OperationRecord *operation = &g_array_index(run->operations, OperationRecord, row - 1);
    return json_pack("{ss so so so sb}", "noun", sequence_noun(operation), "node",
                     id_of(operation->node), "argument", text_of(operation->argument), "messages",
                     time_of(operation->measures[MEASURE_MESSAGES]), "failed",
                     operation->has_failed);
}

/* A message is [sent, received, from, to, type, row], with nodes and types by their index. */
static void add_messages(json_t *data, const RunData *run, const Window *window, const IdList *cast)
{
    json_t *messages = json_array();
    json_t *types = json_array();
    json_t *operations = json_object();
    g_autoptr(GPtrArray) known_types = g_ptr_array_new();
    for (guint i = 0; i < window->messages->len; i++) {
        const TraceRow *message = &g_array_index(window->messages, TraceRow, i);
        guint type = known_types->len;
        if (!g_ptr_array_find(known_types, message->type, &type)) {
            g_ptr_array_add(known_types, (void *)message->type);
            json_array_append_new(types, text_of(message->type));
        }
        g_autofree char *row = g_strdup_printf("%u", message->operation);
        if (message->operation > 0 && json_object_get(operations, row) == NULL) {
            json_object_set_new(operations, row, describe_operation(run, message->operation));
        }
        json_array_append_new(messages,
                              json_pack("[fo iii I]", message->sent, time_of(message->received),
                                        (int)ids_lower_bound(cast, message->from),
                                        (int)ids_lower_bound(cast, message->to), (int)type,
                                        (json_int_t)message->operation));
    }
    json_object_update_new(data, json_pack("{so so so}", "messages", messages, "types", types,
                                           "operations", operations));
}

static void describe_extent(GString *extent, const Window *window, const Storyboard *board,
                            uint32_t nodes)
{
    const GArray *messages = window->messages;
    if (messages->len == window->total) {
        g_string_printf(extent, "plays all %s messages of the run.",
                        format_number(messages->len).text);
        return;
    }
    g_string_printf(extent,
                    "plays a window of the run: %s of its %s messages, sent from %.9g s to %.9g s",
                    format_number(messages->len).text, format_number((double)window->total).text,
                    g_array_index(messages, TraceRow, 0).sent,
                    g_array_index(messages, TraceRow, messages->len - 1).sent);
    if (board->cast.count < nodes) {
        g_string_append_printf(extent, ", and only the %u of its %s nodes that they concern",
                               board->cast.count, format_number(nodes).text);
    }
    g_string_append(extent, ". 'ringtree report --from SECONDS' moves the window.");
}

/* A small overlay is shown whole, even its nodes that the window does not concern. */
static IdList choose_cast(const RunData *run, Window *window)
{
    IdList cast = window_close(window);
    for (guint i = 0; run->nodes->len <= WINDOW_NODES && i < run->nodes->len; i++) {
        const NodeId node = g_array_index(run->nodes, NodeRecord, i).node;
        if (!ids_contain(&cast, node)) {
            ids_append(&cast, node);
        }
    }
    ids_sort(&cast);
    return cast;
}

static double last_instant(const Window *window)
{
    double last = 0;
    for (guint i = 0; i < window->messages->len; i++) {
        const TraceRow *message = &g_array_index(window->messages, TraceRow, i);
        last = fmax(last, fmax(message->sent, message->received));
    }
    return last;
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
    char *dump = json_dumps(data, JSON_COMPACT | JSON_REAL_PRECISION(TIME_DIGITS));
    for (const char *c = dump; *c != '\0'; c++) {
        g_string_append_len(page, *c == '<' ? "\\u003c" : c, *c == '<' ? -1 : 1);
    }
    free(dump);
    g_string_append_printf(page, "</script>\n<script>%s</script>\n", REPLAY_JS);
    return g_string_free(page, false);
}

char *replay_page(const Result *result, Window *window, uint32_t row, GString *extent)
{
    const RunData *run = &result->data;
    const IdList cast = choose_cast(run, window);
    g_auto(Storyboard) board = storyboard_new(cast, window->from_seconds, last_instant(window));
    if (window->messages->len == 0) {
        return NULL;
    }
    if (result->views->stage != NULL) {
        result->views->stage(run, &board);
    }
    if (board.scenes->len == 0) {
        storyboard_add_circle(&board);
    }
    describe_extent(extent, window, &board, run->nodes->len);
    json_auto_t *data = json_pack(
        "{sO ss ss sb sI so so}", "protocol", json_object_get(run->summary, "protocol"), "extent",
        extent->str, "caption", board.caption, "whole", window->messages->len == window->total,
        "row", (json_int_t)row, "nodes", list_nodes(run, &board), "scenes", list_scenes(&board));
    add_messages(data, run, window, &board.cast);
    return fill_page(data);
}
