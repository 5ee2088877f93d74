#include "scenario/xml_plain.h"

#include "base/text.h"

#include <string.h>

enum {
    MOST_DEPTH = 16,
    MOST_ATTRIBUTES = 24,
    NAME_BYTES = 32,
    VALUE_BYTES = 512,
};

struct PlainXml {
    const char *next;
    uint32_t line;
    uint32_t depth;
    bool has_root;
    bool is_in_empty_tag;
    struct {
        char name[NAME_BYTES];
        uint32_t line;
    } open[MOST_DEPTH];
    XmlAttribute attributes[MOST_ATTRIBUTES];
    char names[MOST_ATTRIBUTES][NAME_BYTES];
    char values[MOST_ATTRIBUTES][VALUE_BYTES];
};

static bool take(PlainXml *xml, const char *expected)
{
    const char *next = xml->next;
    for (; *expected != '\0'; expected++, next++) {
        if (*next != *expected) {
            return false;
        }
    }
    xml->next = next;
    return true;
}

static bool take_spaces(PlainXml *xml)
{
    const char *start = xml->next;
    for (; *xml->next == ' ' || *xml->next == '\n' || *xml->next == '\t'; xml->next++) {
        xml->line += *xml->next == '\n';
    }
    return xml->next > start;
}

static bool take_name(PlainXml *xml, char name[NAME_BYTES])
{
    const char *next = xml->next;
    size_t length = 0;
    for (; length < NAME_BYTES - 1 && (g_ascii_isalpha(next[length]) || next[length] == '_');
         length++) {
        name[length] = next[length];
    }
    name[length] = '\0';
    xml->next += length;
    return length > 0;
}

/* 0xEF starts the two characters beyond the controls that XML forbids. */
static bool is_ordinary(char byte)
{
    return (guchar)byte >= ' ' && (guchar)byte != 0xEF;
}

static bool take_attribute(PlainXml *xml, uint32_t number)
{
    char *name = xml->names[number];
    char *value = xml->values[number];
    if (!take_name(xml, name) || name[0] == 'x' /* As in xmlns. */ || !take(xml, "=\"")) {
        return false;
    }
    const char *next = xml->next;
    size_t length = 0;
    for (; length < VALUE_BYTES - 1 && is_ordinary(next[length]) && next[length] != '"' &&
           next[length] != '<' && next[length] != '&';
         length++) {
        value[length] = next[length];
    }
    value[length] = '\0';
    xml->next += length;
    const bool is_bare =
        length > 0 && g_ascii_isgraph(value[0]) && g_ascii_isgraph(value[length - 1]);
    xml->attributes[number] = (XmlAttribute){name, is_bare ? value : text_trim(value)};
    for (uint32_t i = 0; i < number; i++) {
        if (xml->names[i][0] == name[0] && strcmp(xml->names[i], name) == 0) {
            return false;
        }
    }
    return take(xml, "\"");
}

static PlainStep open_element(PlainXml *xml, XmlElement *element)
{
    if (xml->depth == MOST_DEPTH || !take_name(xml, xml->open[xml->depth].name)) {
        return PLAIN_GIVES_UP;
    }
    *element = (XmlElement){xml->open[xml->depth].name, xml->attributes, 0, xml->depth, xml->line};
    xml->open[xml->depth++].line = xml->line;
    xml->has_root = true;
    while (take_spaces(xml) && g_ascii_isalpha(*xml->next)) {
        if (element->attribute_count == MOST_ATTRIBUTES ||
            !take_attribute(xml, element->attribute_count++)) {
            return PLAIN_GIVES_UP;
        }
    }
    xml->is_in_empty_tag = take(xml, "/");
    return take(xml, ">") ? PLAIN_OPEN : PLAIN_GIVES_UP;
}

static PlainStep close_element(PlainXml *xml, XmlElement *element)
{
    xml->is_in_empty_tag = false;
    xml->depth--;
    *element = (XmlElement){.name = xml->open[xml->depth].name,
                            .depth = xml->depth,
                            .line = xml->open[xml->depth].line};
    return PLAIN_CLOSE;
}

static bool take_rest_of_comment(PlainXml *xml)
{
    while (!take(xml, "--")) {
        if (take_spaces(xml)) {
            continue;
        }
        if (!is_ordinary(*xml->next)) {
            return false;
        }
        xml->next++;
    }
    return take(xml, ">");
}

PlainXml *plain_xml_new(const char *text)
{
    PlainXml *xml = g_new0(PlainXml, 1);
    xml->next = text;
    xml->line = 1;
    if (take(xml, XML_HEADER) || take(xml, "<?xml version='1.0'?>") ||
        take(xml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")) {
        take_spaces(xml);
    }
    take(xml, XML_DOCTYPE);
    return xml;
}

PlainStep plain_xml_next(PlainXml *xml, XmlElement *element)
{
    if (xml->is_in_empty_tag) {
        return close_element(xml, element);
    }
    for (take_spaces(xml); take(xml, "<!--"); take_spaces(xml)) {
        if (!take_rest_of_comment(xml)) {
            return PLAIN_GIVES_UP;
        }
    }
    if (xml->depth == 0 && xml->has_root) {
        return *xml->next == '\0' ? PLAIN_END : PLAIN_GIVES_UP;
    }
    if (xml->depth > 0 && take(xml, "</")) {
        return take(xml, xml->open[xml->depth - 1].name) && take(xml, ">")
                   ? close_element(xml, element)
                   : PLAIN_GIVES_UP;
    }
    return take(xml, "<") ? open_element(xml, element) : PLAIN_GIVES_UP;
}
