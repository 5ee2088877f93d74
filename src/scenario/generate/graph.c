#include "scenario/generate/graph.h"

#include "base/parse.h"
#include "base/text.h"
#include "scenario/foreign.h"
#include "scenario/input_limits.h"
#include "scenario/xml.h"

#include <math.h>
#include <string.h>

#define MOST_RATE 1e18
#define MOST_LATENCY_SECONDS 1e6

typedef enum {
    ITEM_NONE,
    ITEM_NODE,
    ITEM_EDGE,
} Item;

/* An edge may come before its nodes. */
typedef struct {
    GraphEdge edge;
    const char *source;
    const char *target;
    bool is_directed;
} NamedEdge;

/* A <key> of GraphML. */
typedef struct {
    const char *id;
    const char *name;
    const char *fallback; /* Or NULL. */
    bool suits_nodes;
    bool suits_edges;
} Key;

typedef struct {
    Graph *graph;
    double unit_seconds;
    GHashTable *numbers; /* Of the nodes, by id. */
    GArray *edges;       /* NamedEdge */
    bool has_graph;
    /* The node or the edge that is being read. */
    Item item;
    GraphNode node;
    NamedEdge edge;
    double speed; /* The Zoo's LinkSpeed, and what its LinkSpeedUnits multiply it by. */
    double speed_scale;
    /* Only GraphML has these. */
    GArray *keys;
    const char *open_key; /* The name of what the open <data> holds. */
} Reader;

/* Attributes, which mean the same in both formats. */

static bool is_among(const char *word, const char *choices)
{
    const size_t length = strlen(word);
    for (const char *choice = choices; *choice != '\0'; choice += *choice == '|') {
        const size_t size = strcspn(choice, "|");
        if (size == length && g_ascii_strncasecmp(word, choice, size) == 0) {
            return true;
        }
        choice += size;
    }
    return false;
}

static const char *keep(const Reader *reader, const char *text)
{
    return g_string_chunk_insert_const(reader->graph->texts, text);
}

/* Returns the unit that follows the number, or NULL. */
static const char *read_measure(const char *name, const char *text, double *number, GError **error)
{
    size_t length = strlen(text);
    while (length > 0 && (g_ascii_isalpha(text[length - 1]) || (guchar)text[length - 1] >= 0x80 ||
                          text[length - 1] == '/')) {
        length--;
    }
    g_autofree char *digits = length > 0 ? g_strndup(text, length) : g_strdup(text);
    return parse_real(name, digits, 0, MOST_RATE, number, error) ? text + length : NULL;
}

static double seconds_in(const char *unit)
{
    return is_among(unit, "s|sec|secs|second|seconds")                     ? 1
           : is_among(unit, "ms|millisecond|milliseconds")                 ? 1e-3
           : is_among(unit, "us|\u00B5s|\u03BCs|microsecond|microseconds") ? 1e-6
           : is_among(unit, "ns|nanosecond|nanoseconds")                   ? 1e-9
                                                                           : NAN;
}

static bool read_latency(Reader *reader, const char *name, const char *text, GError **error)
{
    double number = 0;
    const char *unit = read_measure(name, text, &number, error);
    if (unit == NULL) {
        return false;
    }
    const double scale = *unit != '\0' ? seconds_in(unit) : number > 0 ? reader->unit_seconds : 1;
    if (isnan(scale)) {
        return fail(error, "%s '%s' has %s", name, text,
                    *unit != '\0' ? "an unknown unit; use s, ms, us or ns"
                                  : "no unit; name one with --unit s, ms or us");
    }
    reader->edge.edge.seconds = number * scale;
    return number * scale <= MOST_LATENCY_SECONDS ||
           fail(error, "%s '%s' is beyond the limit of %g s", name, text, MOST_LATENCY_SECONDS);
}

/* What the unit's prefix multiplies by. It moves `*unit` past that prefix. */
static double take_prefix(const char **unit)
{
    static const char *const PREFIXES[][4] = {{"kilo", "kibi", "ki", "k"},
                                              {"mega", "mebi", "mi", "m"},
                                              {"giga", "gibi", "gi", "g"},
                                              {"tera", "tebi", "ti", "t"}};
    for (size_t power = 0; power < G_N_ELEMENTS(PREFIXES); power++) {
        for (size_t form = 0; form < G_N_ELEMENTS(PREFIXES[0]); form++) {
            const size_t length = strlen(PREFIXES[power][form]);
            if (g_ascii_strncasecmp(*unit, PREFIXES[power][form], length) == 0 &&
                strchr("bB", (*unit)[length]) != NULL) {
                *unit += length;
                return pow(form == 1 || form == 2 ? 1024 : 1000, (double)power + 1);
            }
        }
    }
    return 1;
}

/* `bare_bits` is the worth of a number without a unit; NAN refuses one. A rate of 0 is none. */
static bool read_rate(const char *name, const char *text, double bare_bits, double *rate,
                      GError **error)
{
    double number = 0;
    const char *unit = read_measure(name, text, &number, error);
    if (unit == NULL) {
        return false;
    }
    double bits = bare_bits;
    if (*unit != '\0') {
        bits = take_prefix(&unit);
        bits *= g_str_equal(unit, "Bps") || g_str_equal(unit, "B/s") ? 8
                : is_among(unit, "bit|bits|bit/s|bps|b/s")           ? 1
                                                                     : NAN;
    }
    *rate = number > 0 ? CLAMP(number * bits, 1, MOST_RATE) : NAN;
    return number == 0 || !isnan(bits) ||
           fail(error, "%s '%s' has no known unit; write it as in \"100 Mbit\"", name, text);
}

static bool set_on_node(Reader *reader, const char *name, const char *text, GError **error)
{
    GraphNode *node = &reader->node;
    if (is_among(name, "label") || (is_among(name, "name") && node->label == NULL)) {
        node->label = keep(reader, text);
    } else if (is_among(name, "latitude|lat")) {
        return parse_real(name, text, -90, 90, &node->latitude, error);
    } else if (is_among(name, "longitude|lon|lng")) {
        return parse_real(name, text, -360, 360, &node->longitude, error);
    } else if (is_among(name, "host_bandwidth_up|bandwidth_up")) {
        return read_rate(name, text, NAN, &node->up_rate, error);
    } else if (is_among(name, "host_bandwidth_down|bandwidth_down")) {
        return read_rate(name, text, NAN, &node->down_rate, error);
    } else if (is_among(name, "bandwidthup|bandwidthdown")) { /* Shadow 1 counts in KiB/s. */
        return read_rate(name, text, 8 * 1024,
                         is_among(name, "bandwidthup") ? &node->up_rate : &node->down_rate, error);
    }
    return true;
}

static bool set_on_edge(Reader *reader, const char *name, const char *text, GError **error)
{
    GraphEdge *edge = &reader->edge.edge;
    if (is_among(name, "latency|delay")) {
        return read_latency(reader, name, text, error);
    }
    if (is_among(name, "LinkSpeedRaw|bandwidth")) {
        return read_rate(name, text, is_among(name, "bandwidth") ? NAN : 1, &edge->rate, error);
    }
    if (is_among(name, "LinkSpeed")) { /* Free text, at times a range. */
        if (!parse_real(name, text, 1e-3, 1e6, &reader->speed, NULL)) {
            reader->speed = NAN;
        }
    } else if (is_among(name, "LinkSpeedUnits") && is_among(text, "K|M|G|T")) {
        reader->speed_scale = take_prefix(&text);
    } else if (is_among(name, "packet_loss|packetloss") && g_ascii_strtod(text, NULL) > 0 &&
               reader->graph->loss_line == 0) {
        reader->graph->loss_line = edge->line;
    }
    return true;
}

/* Exports from tables mark an empty cell in these ways. A label stays, since "NA" is a place. */
static bool set_attribute(Reader *reader, const char *name, const char *text, GError **error)
{
    if (*text == '\0' ||
        (is_among(text, "nan|none|null|na|n/a") && !is_among(name, "label|name"))) {
        return true;
    }
    return (reader->item == ITEM_NODE ? set_on_node : set_on_edge)(reader, name, text, error);
}

static void begin_item(Reader *reader, Item item, uint32_t line)
{
    reader->item = item;
    reader->node = (GraphNode){NULL, NULL, line, NAN, NAN, NAN, NAN};
    reader->edge = (NamedEdge){{0, 0, line, NAN, NAN}, NULL, NULL, reader->graph->is_directed};
    reader->speed = reader->speed_scale = NAN;
}

static bool add_node(Reader *reader, GError **error)
{
    GArray *nodes = reader->graph->nodes;
    const char *id = reader->node.id;
    void *earlier = NULL;
    if (id == NULL) {
        return fail(error, "this node has no id; give it one");
    }
    if (g_hash_table_lookup_extended(reader->numbers, id, NULL, &earlier)) {
        return fail(error, "the id '%s' is used twice, first on line %u; give each node its own",
                    id, graph_node(reader->graph, GPOINTER_TO_UINT(earlier))->line);
    }
    g_hash_table_insert(reader->numbers, (void *)id, GUINT_TO_POINTER(nodes->len));
    g_array_append_val(nodes, reader->node);
    return nodes->len <= MOST_GRAPH_NODES ||
           fail(error, "this node is beyond the limit of %d in a graph; use fewer",
                MOST_GRAPH_NODES);
}

static bool add_edge(Reader *reader, GError **error)
{
    NamedEdge *named = &reader->edge;
    if (named->source == NULL || named->target == NULL) {
        return fail(error, "this edge lacks its %s; give it the id of a node",
                    named->source == NULL ? "source" : "target");
    }
    if (isnan(named->edge.rate)) {
        named->edge.rate = reader->speed * reader->speed_scale;
    }
    g_array_append_val(reader->edges, *named);
    return reader->edges->len <= MOST_GRAPH_EDGES ||
           fail(error, "this edge is beyond the limit of %d in a graph; use fewer",
                MOST_GRAPH_EDGES);
}

static bool end_item(Reader *reader, GError **error)
{
    const Item item = reader->item;
    reader->item = ITEM_NONE;
    return (item == ITEM_NODE ? add_node : add_edge)(reader, error);
}

static bool begin_graph(Reader *reader, GError **error)
{
    const bool is_first = !reader->has_graph;
    reader->has_graph = true;
    return is_first ||
           fail(error, "this is a second graph, or one within a node; keep one flat graph");
}

/* GraphML. */

static const char *keep_required(const Reader *reader, const XmlElement *element, const char *name,
                                 GError **error)
{
    const char *value = xml_require(element, name, error);
    return value != NULL ? keep(reader, value) : NULL;
}

static bool add_key(Reader *reader, const XmlElement *element, GError **error)
{
    const char *id = keep_required(reader, element, "id", error);
    if (id == NULL) {
        return false;
    }
    const char *name = xml_find(element, "attr.name");
    const char *scope = xml_find(element, "for");
    const Key key = {id, name != NULL ? keep(reader, name) : id, NULL,
                     scope == NULL || is_among(scope, "node|all"),
                     scope == NULL || is_among(scope, "edge|all")};
    g_array_append_val(reader->keys, key);
    if (is_among(key.name, "bandwidthup") && isnan(reader->unit_seconds)) {
        reader->unit_seconds = 1e-3; /* Shadow 1 counts in ms. */
    }
    return reader->keys->len <= MOST_GRAPH_KEYS ||
           fail(error, "this <key> is beyond the limit of %d; use fewer", MOST_GRAPH_KEYS);
}

static bool suits_item(const Reader *reader, const Key *key)
{
    return reader->item == ITEM_NODE ? key->suits_nodes : key->suits_edges;
}

static bool open_item(Reader *reader, const XmlElement *element, GError **error)
{
    if (reader->item != ITEM_NONE || element->depth != 2) {
        return fail(error, "<%s> is out of place; put it directly in <graph>", element->name);
    }
    begin_item(reader, xml_is(element, "node") ? ITEM_NODE : ITEM_EDGE, element->line);
    for (guint i = 0; i < reader->keys->len; i++) {
        const Key *key = &g_array_index(reader->keys, Key, i);
        if (key->fallback != NULL && suits_item(reader, key) &&
            !set_attribute(reader, key->name, key->fallback, error)) {
            return false;
        }
    }
    if (reader->item == ITEM_NODE) {
        reader->node.id = keep_required(reader, element, "id", error);
        return reader->node.id != NULL;
    }
    NamedEdge *edge = &reader->edge;
    const char *directed = xml_find(element, "directed");
    edge->is_directed = directed != NULL ? is_among(directed, "true|1") : edge->is_directed;
    edge->source = keep_required(reader, element, "source", error);
    edge->target = edge->source != NULL ? keep_required(reader, element, "target", error) : NULL;
    return edge->target != NULL;
}

/* A key that is not declared stands for itself. */
static bool open_data(Reader *reader, const XmlElement *element, GError **error)
{
    const char *id = keep_required(reader, element, "key", error);
    reader->open_key = id;
    for (guint i = 0; i < reader->keys->len; i++) {
        const Key *key = &g_array_index(reader->keys, Key, i);
        if (key->id == id && suits_item(reader, key)) {
            reader->open_key = key->name;
        }
    }
    return id != NULL;
}

static bool on_open(void *context, const XmlElement *element, GError **error)
{
    Reader *reader = context;
    if (element->depth == 0) {
        return xml_is(element, "graphml") ||
               fail(error, "the root is <%s>, so this is no GraphML; give a GraphML or GML file",
                    element->name);
    }
    if (xml_is(element, "key") && element->depth == 1) {
        return add_key(reader, element, error);
    }
    if (xml_is(element, "graph")) {
        reader->graph->is_directed = g_strcmp0(xml_find(element, "edgedefault"), "directed") == 0;
        return begin_graph(reader, error);
    }
    if (xml_is(element, "node") || xml_is(element, "edge")) {
        return open_item(reader, element, error);
    }
    if (xml_is(element, "data") && reader->item != ITEM_NONE && element->depth == 3) {
        return open_data(reader, element, error);
    }
    return !xml_is(element, "hyperedge") ||
           fail(error, "<hyperedge> is not read; write a node, with an edge to each of its ends");
}

static bool on_close(void *context, const XmlElement *element, char *text, GError **error)
{
    Reader *reader = context;
    if (xml_is(element, "default") && !reader->has_graph && reader->keys->len > 0) {
        g_array_index(reader->keys, Key, reader->keys->len - 1).fallback =
            keep(reader, text_trim(text));
    }
    if (reader->item == ITEM_NONE) {
        return true;
    }
    if (element->depth == 2) {
        return end_item(reader, error);
    }
    if (xml_is(element, "NodeLabel")) { /* As yEd writes a label. */
        return set_attribute(reader, "name", text_trim(text), error);
    }
    return !xml_is(element, "data") || element->depth != 3 ||
           set_attribute(reader, reader->open_key, text_trim(text), error);
}

/* GML: pairs of a key and a value, which is a word, a "string" or a [list] of more pairs. */

typedef enum {
    TOKEN_END,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_WORD,
    TOKEN_STRING,
} Token;

typedef struct {
    const char *next;
    uint32_t line; /* At which the last token starts, or the fault lies. */
    uint32_t next_line;
    GString *text;
} Lexer;

typedef enum {
    LIST_FILE,
    LIST_GRAPH,
    LIST_ITEM,
    LIST_IGNORED,
} ListKind;

/* Appends what the entity at `text` stands for, or else its ampersand. Returns the bytes taken. */
static size_t append_entity(GString *result, const char *text)
{
    static const char *const NAMED[][2] = {
        {"&amp;", "&"}, {"&quot;", "\""}, {"&apos;", "'"}, {"&lt;", "<"}, {"&gt;", ">"}};
    for (size_t i = 0; i < G_N_ELEMENTS(NAMED); i++) {
        if (strncmp(text, NAMED[i][0], strlen(NAMED[i][0])) == 0) {
            g_string_append(result, NAMED[i][1]);
            return strlen(NAMED[i][0]);
        }
    }
    if (text[1] == '#' && g_ascii_isalnum(text[2])) {
        const bool is_hex = text[2] == 'x';
        char *end = NULL;
        const guint64 number = g_ascii_strtoull(text + 2 + is_hex, &end, is_hex ? 16 : 10);
        if (*end == ';' && number > 0 && number <= 0x10FFFF &&
            g_unichar_validate((gunichar)number)) {
            g_string_append_unichar(result, (gunichar)number);
            return (size_t)(end - text) + 1;
        }
    }
    g_string_append_c(result, '&');
    return 1;
}

/* The end of the file also ends a string that is still open. */
static Token read_string(Lexer *lexer)
{
    const char *next = lexer->next + 1;
    while (*next != '"' && *next != '\0') {
        lexer->next_line += *next == '\n';
        if (*next == '&') {
            next += append_entity(lexer->text, next);
        } else {
            g_string_append_c(lexer->text, *next++);
        }
    }
    lexer->next = next + (*next == '"');
    return *next == '"' ? TOKEN_STRING : TOKEN_END;
}

static Token next_token(Lexer *lexer)
{
    while (text_is_space(lexer->next) || *lexer->next == '#') {
        lexer->next_line += *lexer->next == '\n';
        lexer->next =
            *lexer->next == '#' ? strchrnul(lexer->next, '\n') : g_utf8_next_char(lexer->next);
    }
    const char first = *lexer->next;
    g_string_truncate(lexer->text, 0);
    if (first == '\0') {
        return TOKEN_END;
    }
    lexer->line = lexer->next_line;
    if (first == '"') {
        return read_string(lexer);
    }
    const char *end = g_utf8_next_char(lexer->next);
    while (first != '[' && first != ']' && strchr("[]\"", *end) == NULL && !text_is_space(end)) {
        end = g_utf8_next_char(end);
    }
    g_string_append_len(lexer->text, lexer->next, end - lexer->next);
    lexer->next = end;
    return first == '[' ? TOKEN_OPEN : first == ']' ? TOKEN_CLOSE : TOKEN_WORD;
}

static bool set_pair(Reader *reader, ListKind list, const char *key, const char *value,
                     GError **error)
{
    if (list == LIST_GRAPH && is_among(key, "directed")) {
        reader->graph->is_directed = is_among(value, "1|true");
        for (guint i = 0; i < reader->edges->len; i++) {
            g_array_index(reader->edges, NamedEdge, i).is_directed = reader->graph->is_directed;
        }
    }
    if (list != LIST_ITEM) {
        return true;
    }
    const char **name = reader->item == ITEM_NODE ? (is_among(key, "id") ? &reader->node.id : NULL)
                        : is_among(key, "source") ? &reader->edge.source
                        : is_among(key, "target") ? &reader->edge.target
                                                  : NULL;
    if (name == NULL) {
        return set_attribute(reader, key, value, error);
    }
    const bool is_first = *name == NULL;
    *name = keep(reader, value);
    return is_first || fail(error, "'%s' is given twice; is a bracket missing before it?", key);
}

static bool read_list(Reader *reader, Lexer *lexer, ListKind list, uint32_t depth, GError **error);

static bool read_inner_list(Reader *reader, Lexer *lexer, ListKind outer, const char *key,
                            uint32_t depth, GError **error)
{
    const uint32_t line = lexer->line;
    if (depth == MOST_NESTING) {
        return fail(error, "this list is beyond the nesting limit of %d levels; flatten the file",
                    MOST_NESTING);
    }
    if (is_among(key, "graph") && outer != LIST_IGNORED) {
        return begin_graph(reader, error) && read_list(reader, lexer, LIST_GRAPH, depth, error);
    }
    if (!is_among(key, "node|edge") || outer == LIST_IGNORED) {
        return read_list(reader, lexer, LIST_IGNORED, depth, error);
    }
    if (outer != LIST_GRAPH) {
        return fail(error, "this %s is not directly in the graph; mend the brackets before it",
                    key);
    }
    begin_item(reader, is_among(key, "node") ? ITEM_NODE : ITEM_EDGE, line);
    if (!read_list(reader, lexer, LIST_ITEM, depth, error)) {
        return false;
    }
    lexer->line = line;
    return end_item(reader, error);
}

static bool read_list(Reader *reader, Lexer *lexer, ListKind list, uint32_t depth, GError **error)
{
    Token token = next_token(lexer);
    for (; token == TOKEN_WORD && !g_ascii_isdigit(lexer->text->str[0]);
         token = next_token(lexer)) {
        g_autofree char *key = g_strdup(lexer->text->str);
        token = next_token(lexer);
        if (token == TOKEN_END) {
            break;
        }
        if (token == TOKEN_CLOSE) {
            return fail(error, "'%s' has no value; give it one, or quote a text of several words",
                        key);
        }
        if (token == TOKEN_OPEN
                ? !read_inner_list(reader, lexer, list, key, depth + 1, error)
                : !set_pair(reader, list, key, text_trim(lexer->text->str), error)) {
            return false;
        }
    }
    if (token == (list == LIST_FILE ? TOKEN_END : TOKEN_CLOSE)) {
        return true;
    }
    if (token == TOKEN_END) {
        return fail(error, "the file is truncated, or lacks a closing quote or bracket; copy it "
                           "again");
    }
    g_autofree char *shown = g_strndup(lexer->text->str, strcspn(lexer->text->str, "\n"));
    return fail(error, "'%s' stands where a key should; %s", shown,
                reader->has_graph ? "mend the quotes or the brackets before it"
                                  : "give a GraphML or GML file");
}

static bool read_gml(Reader *reader, const char *path, const char *text, GError **error)
{
    g_autoptr(GString) token = g_string_new(NULL);
    Lexer lexer = {text, 1, 1, token};
    const bool is_read = read_list(reader, &lexer, LIST_FILE, 0, error);
    if (!is_read) {
        g_prefix_error(error, "%s:%u: ", path, lexer.line);
    }
    return is_read;
}

/* The whole. */

/* Where some edges have a direction, each of the others becomes one for each way. */
static bool resolve_edges(const Reader *reader, const char *path, GError **error)
{
    Graph *graph = reader->graph;
    graph->is_directed = false;
    for (guint i = 0; i < reader->edges->len; i++) {
        graph->is_directed |= g_array_index(reader->edges, NamedEdge, i).is_directed;
    }
    for (guint i = 0; i < reader->edges->len; i++) {
        const NamedEdge *named = &g_array_index(reader->edges, NamedEdge, i);
        const char *const ends[] = {named->source, named->target};
        void *numbers[2];
        for (size_t end = 0; end < 2; end++) {
            if (!g_hash_table_lookup_extended(reader->numbers, ends[end], NULL, &numbers[end])) {
                return fail_at(error, path, named->edge.line,
                               "this edge ends at the unknown node '%s'; name the id of a node",
                               ends[end]);
            }
        }
        for (int way = 0; way <= (graph->is_directed && !named->is_directed); way++) {
            GraphEdge edge = named->edge;
            edge.source = GPOINTER_TO_UINT(numbers[way]);
            edge.target = GPOINTER_TO_UINT(numbers[1 - way]);
            g_array_append_val(graph->edges, edge);
        }
    }
    return true;
}

Graph *graph_parse(const char *path, const char *text, double unit_seconds, GError **error)
{
    static const XmlHandlers handlers = {on_open, on_close};
    g_autoptr(Graph) graph = g_new(Graph, 1);
    *graph = (Graph){.nodes = g_array_new(FALSE, FALSE, sizeof(GraphNode)),
                     .edges = g_array_new(FALSE, FALSE, sizeof(GraphEdge)),
                     .texts = g_string_chunk_new(4096)};
    g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(NamedEdge));
    g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(Key));
    Reader reader = {graph, unit_seconds, numbers, edges, .keys = keys};
    if (!foreign_check(path, text, FORMAT_GRAPH, error) ||
        !(text[strspn(text, " \t\n")] == '<' ? xml_parse_any(path, text, &handlers, &reader, error)
                                             : read_gml(&reader, path, text, error))) {
        return NULL;
    }
    if (graph->nodes->len == 0) {
        fail_at(error, path, 0, "%s",
                reader.has_graph ? "the graph is empty; give it nodes"
                                 : "the file holds no graph; give a GraphML or GML file");
        return NULL;
    }
    return resolve_edges(&reader, path, error) ? g_steal_pointer(&graph) : NULL;
}

void graph_free(Graph *graph)
{
    g_array_unref(graph->nodes);
    g_array_unref(graph->edges);
    g_string_chunk_free(graph->texts);
    g_free(graph);
}
