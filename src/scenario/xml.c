#include "scenario/xml.h"

#include "base/parse.h"
#include "base/text.h"
#include "scenario/foreign.h"
#include "scenario/input_limits.h"
#include "scenario/xml_plain.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <string.h>

/* How libxml2 lays out each attribute. */
enum {
    ATTRIBUTE_NAME = 0,
    ATTRIBUTE_PREFIX = 1,
    ATTRIBUTE_VALUE = 3,
    ATTRIBUTE_END = 4,
    ATTRIBUTE_FIELDS = 5,
};

typedef struct {
    const char *path;
    const XmlHandlers *handlers;
    void *context;
    bool is_simgrid;
    uint64_t handled_tags; /* So many more were handed over before libxml2 took over. */
    xmlParserCtxt *parser;
    const char *unread;
    const char *declaration; /* Its encoding no longer holds, so libxml2 must not see it. */
    const char *declaration_end;
    GArray *attributes;
    GStringChunk *values;
    GString *text;
    uint32_t depth;
    uint32_t lines[MOST_NESTING]; /* Of the open elements. */
    GError *error;
} Reader;

bool xml_is_zone(const XmlElement *element)
{
    return xml_is(element, "zone") || xml_is(element, "AS");
}

bool xml_is_actor(const XmlElement *element)
{
    return xml_is(element, "actor") || xml_is(element, "process");
}

const char *xml_find(const XmlElement *element, const char *name)
{
    for (uint32_t i = 0; i < element->attribute_count; i++) {
        if (element->attributes[i].name[0] == name[0] &&
            strcmp(element->attributes[i].name, name) == 0) {
            return element->attributes[i].value;
        }
    }
    return NULL;
}

const char *xml_require(const XmlElement *element, const char *name, GError **error)
{
    const char *value = xml_find(element, name);
    if (value == NULL) {
        fail(error, "<%s> lacks its attribute '%s'; add %s=\"...\"", element->name, name, name);
    }
    return value;
}

void xml_append_attribute(GString *xml, const char *name, const char *value)
{
    const char *next = value;
    while (g_ascii_isalnum(*next) || *next == '-' || *next == '.') {
        next++;
    }
    g_autofree char *escaped = *next != '\0' ? g_markup_escape_text(value, -1) : NULL;
    g_string_append_c(xml, ' ');
    g_string_append(xml, name);
    g_string_append(xml, "=\"");
    g_string_append(xml, escaped != NULL ? escaped : value);
    g_string_append_c(xml, '"');
}

static int feed(void *context, char *buffer, int capacity)
{
    Reader *reader = context;
    if (reader->unread >= reader->declaration_end) {
        const size_t length = strnlen(reader->unread, (size_t)capacity);
        memcpy(buffer, reader->unread, length);
        reader->unread += length;
        return (int)length;
    }
    int count = 0;
    for (; count < capacity && *reader->unread != '\0'; count++, reader->unread++) {
        const char *next = reader->unread;
        const bool is_hidden = next >= reader->declaration && next < reader->declaration_end;
        buffer[count] = (char)(is_hidden && *next != '\n' ? ' ' : *next);
    }
    return count;
}

static void stop(Reader *reader, uint32_t line)
{
    g_prefix_error(&reader->error, "%s:%u: ", reader->path, line);
    xmlStopParser(reader->parser);
}

/* The parser stands at the end of the tag, which may span several lines. */
static uint32_t line_of_tag(const xmlParserInput *input)
{
    int line = input->line;
    const xmlChar *start = memrchr(input->base, '<', (size_t)(input->cur - input->base));
    for (const xmlChar *place = start != NULL ? start : input->base;
         (place = memchr(place, '\n', (size_t)(input->cur - place))) != NULL; place++) {
        line--;
    }
    return (uint32_t)line;
}

static bool check_root(const XmlElement *root, GError **error)
{
    if (!xml_is(root, "platform")) {
        return fail(error,
                    "the root is <%s>, so this is no SimGrid platform or deployment; give a file "
                    "whose root is <platform version=\"4.1\">",
                    root->name);
    }
    const char *text = xml_require(root, "version", error);
    double version = 0;
    if (text == NULL || !parse_real("the version", text, 0, G_MAXDOUBLE, &version, error)) {
        return false;
    }
    return (version >= 3 && version <= 4.1) ||
           fail(error,
                "version '%s' is not supported; use version 3, 4 or 4.1 (simgrid_update_xml "
                "upgrades older files)",
                text);
}

static void collect_attributes(Reader *reader, int count, const xmlChar **fields)
{
    g_array_set_size(reader->attributes, 0);
    g_string_chunk_clear(reader->values);
    for (int i = 0; i < count; i++, fields += ATTRIBUTE_FIELDS) {
        if (fields[ATTRIBUTE_PREFIX] == NULL) { /* Editors add xsi:schemaLocation and the like. */
            char *value =
                g_string_chunk_insert_len(reader->values, (const char *)fields[ATTRIBUTE_VALUE],
                                          fields[ATTRIBUTE_END] - fields[ATTRIBUTE_VALUE]);
            const XmlAttribute attribute = {(const char *)fields[ATTRIBUTE_NAME], text_trim(value)};
            g_array_append_val(reader->attributes, attribute);
        }
    }
}

/* Text between elements is most often a tag that lost its "<". */
static bool check_no_text(Reader *reader)
{
    char *rest = reader->text->str;
    const char *word = reader->is_simgrid ? text_next_word(&rest) : NULL;
    if (word != NULL) {
        fail(&reader->error, "stray text '%s' lies outside any tag; mend the tag or remove it",
             word);
        uint32_t line = line_of_tag(reader->parser->input);
        for (const char *next = word; next < reader->text->str + reader->text->len; next++) {
            line -= *next == '\n';
        }
        stop(reader, line);
    }
    g_string_truncate(reader->text, 0);
    return word == NULL;
}

static bool is_handled(Reader *reader)
{
    const bool was_handled = reader->handled_tags > 0;
    reader->handled_tags -= was_handled;
    return was_handled;
}

static bool hand_over_opening(Reader *reader, const XmlElement *element)
{
    return (element->depth > 0 || !reader->is_simgrid || check_root(element, &reader->error)) &&
           reader->handlers->open(reader->context, element, &reader->error);
}

static void on_open(void *context, const xmlChar *name, G_GNUC_UNUSED const xmlChar *prefix,
                    G_GNUC_UNUSED const xmlChar *uri, G_GNUC_UNUSED int namespace_count,
                    G_GNUC_UNUSED const xmlChar **namespaces, int attribute_count,
                    G_GNUC_UNUSED int default_count, const xmlChar **fields)
{
    Reader *reader = context;
    /* libxml2 announces a tag before it has seen its end; it is about to complain. */
    const xmlChar next = *reader->parser->input->cur;
    if (reader->error != NULL || (next != '>' && next != '/') || !check_no_text(reader)) {
        return;
    }
    collect_attributes(reader, attribute_count, fields);
    const XmlElement element = {.name = (const char *)name,
                                .attributes = (const XmlAttribute *)reader->attributes->data,
                                .attribute_count = reader->attributes->len,
                                .depth = reader->depth,
                                .line = line_of_tag(reader->parser->input)};
    if (reader->depth == MOST_NESTING) {
        fail(&reader->error, "<%s> is beyond the nesting limit of %d levels; flatten the file",
             element.name, MOST_NESTING);
    } else if (is_handled(reader) || hand_over_opening(reader, &element)) {
        reader->lines[reader->depth++] = element.line;
        return;
    }
    stop(reader, element.line);
}

static void on_close(void *context, const xmlChar *name, G_GNUC_UNUSED const xmlChar *prefix,
                     G_GNUC_UNUSED const xmlChar *uri)
{
    Reader *reader = context;
    if (reader->error != NULL || reader->depth == 0) {
        return;
    }
    reader->depth--;
    const XmlElement element = {
        .name = (const char *)name, .depth = reader->depth, .line = reader->lines[reader->depth]};
    if (reader->is_simgrid && !xml_is(&element, "trace") && !check_no_text(reader)) {
        return;
    }
    if (!is_handled(reader) &&
        !reader->handlers->close(reader->context, &element, reader->text->str, &reader->error)) {
        stop(reader, element.line);
    }
    g_string_truncate(reader->text, 0);
}

static void on_text(void *context, const xmlChar *text, int length)
{
    const Reader *reader = context;
    g_string_append_len(reader->text, (const char *)text, length);
}

static void on_entity(void *context, const xmlChar *name, G_GNUC_UNUSED int type,
                      G_GNUC_UNUSED const xmlChar *public_id,
                      G_GNUC_UNUSED const xmlChar *system_id, G_GNUC_UNUSED xmlChar *content)
{
    Reader *reader = context;
    if (reader->error == NULL) {
        fail(&reader->error, "the entity '%s' is not allowed; write its text in its place",
             (const char *)name);
        stop(reader, (uint32_t)reader->parser->input->line);
    }
}

/* Only notes the first error: libxml2 cannot safely be stopped from here. */
static void on_error(void *context, xmlErrorPtr problem)
{
    Reader *reader = context;
    const bool loses_text = problem->code == XML_WAR_UNDECLARED_ENTITY;
    if (reader->error != NULL || (problem->level != XML_ERR_FATAL && !loses_text)) {
        return;
    }
    g_autofree char *cause = g_utf8_make_valid(problem->message, -1);
    g_strdelimit(g_strchomp(cause), "\n", ' ');
    const bool is_at_end = *reader->unread == '\0' && problem->code != XML_ERR_DOCUMENT_END &&
                           strstr((const char *)reader->parser->input->cur, ">") == NULL &&
                           problem->code != XML_ERR_TAG_NAME_MISMATCH;
    fail_at(&reader->error, reader->path, (uint64_t)problem->line,
            is_at_end ? "the file is truncated (%s); copy or generate it again"
                      : "the XML is malformed (%s); mend that line",
            cause);
}

static bool check_start(const char *path, const char *text, GError **error)
{
    const char *first = text + strspn(text, " \t\n");
    if (*first == '\0') {
        return fail_at(error, path, 0,
                       "the file is empty; give a SimGrid XML file, or make one with 'ringtree "
                       "generate'");
    }
    if (*first != '<') {
        g_autofree char *start = g_strndup(first, MIN(strcspn(first, "\n"), 30));
        g_autofree char *shown = g_strescape(start, NULL);
        return fail_at(error, path, 0,
                       "the file is not XML: it starts with '%s'; give a SimGrid XML file in place "
                       "of this non-XML one",
                       shown);
    }
    return true;
}

static void find_declaration(Reader *reader, const char *text)
{
    const char *start = strstr(text, "<?xml ");
    const char *end = start != NULL ? strstr(start, "?>") : NULL;
    const bool is_whole = end != NULL && memchr(start, '>', (size_t)(end - start)) == NULL;
    reader->declaration = is_whole ? start : text;
    reader->declaration_end = is_whole ? end + 2 : text;
}

/* Returns whether that settled the file, be it with an error. */
static bool parse_plain(Reader *reader)
{
    g_autofree PlainXml *xml = plain_xml_new(reader->unread);
    for (;; reader->handled_tags++) {
        XmlElement element = {0};
        const PlainStep step = plain_xml_next(xml, &element);
        if (step == PLAIN_END || step == PLAIN_GIVES_UP) {
            return step == PLAIN_END;
        }
        if (step == PLAIN_OPEN ? !hand_over_opening(reader, &element)
                               : !reader->handlers->close(reader->context, &element, (char[]){""},
                                                          &reader->error)) {
            g_prefix_error(&reader->error, "%s:%u: ", reader->path, element.line);
            return true;
        }
    }
}

static void parse_by_libxml2(Reader *reader)
{
    find_declaration(reader, reader->unread);
    /* With no callback to resolve a DTD or an entity, libxml2 can load neither. */
    xmlSAXHandler callbacks = {.initialized = XML_SAX2_MAGIC,
                               .startElementNs = on_open,
                               .endElementNs = on_close,
                               .characters = on_text,
                               .cdataBlock = on_text,
                               .entityDecl = on_entity,
                               .serror = (xmlStructuredErrorFunc)on_error};
    reader->parser =
        xmlCreateIOParserCtxt(&callbacks, reader, feed, NULL, reader, XML_CHAR_ENCODING_UTF8);
    /* NOENT only decodes &amp; and its like: a declared entity stops the parser. */
    xmlCtxtUseOptions(reader->parser, XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC);
    if (xmlParseDocument(reader->parser) != 0 && reader->error == NULL) {
        fail_at(&reader->error, reader->path, 0, "the XML is malformed; check it with xmllint");
    }
    xmlFreeDoc(reader->parser->myDoc);
    xmlFreeParserCtxt(reader->parser);
}

static bool parse(const char *path, const char *text, bool is_simgrid, const XmlHandlers *handlers,
                  void *context, GError **error)
{
    g_autoptr(GArray) attributes = g_array_new(FALSE, FALSE, sizeof(XmlAttribute));
    g_autoptr(GStringChunk) values = g_string_chunk_new(256);
    g_autoptr(GString) inner_text = g_string_new(NULL);
    Reader reader = {.path = path,
                     .handlers = handlers,
                     .context = context,
                     .is_simgrid = is_simgrid,
                     .unread = text,
                     .attributes = attributes,
                     .values = values,
                     .text = inner_text};
    if (!is_simgrid || !parse_plain(&reader)) {
        parse_by_libxml2(&reader);
    }
    if (reader.error != NULL) {
        g_propagate_error(error, reader.error);
        return false;
    }
    return true;
}

bool xml_parse(const char *path, const char *text, const XmlHandlers *handlers, void *context,
               GError **error)
{
    return foreign_check(path, text, FORMAT_SIMGRID, error) && check_start(path, text, error) &&
           parse(path, text, true, handlers, context, error);
}

bool xml_parse_any(const char *path, const char *text, const XmlHandlers *handlers, void *context,
                   GError **error)
{
    return parse(path, text, false, handlers, context, error);
}
