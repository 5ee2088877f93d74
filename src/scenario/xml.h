/* Streams an XML file. It touches no network and loads no entity. */
#pragma once

#include "base/error.h"
#include "scenario/xml_element.h"

#include <string.h>

/* An error that a handler sets gains the file's name and the element's line. */
typedef struct {
    bool (*open)(void *context, const XmlElement *element, GError **error);
    /* The element has no attributes here. `text` is what it holds after its last child. */
    bool (*close)(void *context, const XmlElement *element, char *text, GError **error);
} XmlHandlers;

/* `text` comes from text_read. The root is known to be SimGrid's <platform>. */
bool xml_parse(const char *path, const char *text, const XmlHandlers *handlers, void *context,
               GError **error);
/* The same for a file with any root, and with text anywhere. */
bool xml_parse_any(const char *path, const char *text, const XmlHandlers *handlers, void *context,
                   GError **error);

static inline bool xml_is(const XmlElement *element, const char *name)
{
    return element->name[0] == name[0] && strcmp(element->name, name) == 0;
}

/* These two also know the older names. */
bool xml_is_zone(const XmlElement *element);
bool xml_is_actor(const XmlElement *element);
/* The value of an attribute, or NULL. */
const char *xml_find(const XmlElement *element, const char *name);
/* The same, with an error when it is absent. */
const char *xml_require(const XmlElement *element, const char *name, GError **error);

/* Appends ` name="value"`. */
void xml_append_attribute(GString *xml, const char *name, const char *value);
