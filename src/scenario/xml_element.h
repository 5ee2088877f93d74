/* What the readers of XML hand over, and how SimGrid's files begin. */
#pragma once

#include <stdint.h>

#define XML_HEADER "<?xml version=\"1.0\"?>"
#define XML_DOCTYPE "<!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">"
#define XML_OPENING XML_HEADER "\n" XML_DOCTYPE "\n<platform version=\"4.1\">\n"

typedef struct {
    const char *name;
    const char *value; /* Without its padding. */
} XmlAttribute;

/* Lasts as long as the call that receives it. */
typedef struct {
    const char *name;
    const XmlAttribute *attributes;
    uint32_t attribute_count;
    uint32_t depth; /* 0 for the root. */
    uint32_t line;
} XmlElement;
