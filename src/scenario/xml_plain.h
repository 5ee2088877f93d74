/*
 * Reads the plain XML that programs write, several times faster than libxml2: tags, comments and
 * spaces. It judges nothing. At anything else it gives up, and libxml2 takes over.
 */
#pragma once

#include "scenario/xml_element.h"

typedef enum {
    PLAIN_OPEN,
    PLAIN_CLOSE,
    PLAIN_END,
    PLAIN_GIVES_UP,
} PlainStep;

typedef struct PlainXml PlainXml;

/* The text must outlive it. Free it with g_free. */
PlainXml *plain_xml_new(const char *text);
/* The element lasts until the next call. */
PlainStep plain_xml_next(PlainXml *xml, XmlElement *element);
