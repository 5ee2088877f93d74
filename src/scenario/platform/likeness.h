/* Which hosts of a zone with routing="Cluster" have equal links that nothing else uses. */
#pragma once

#include "scenario/xml.h"

typedef struct Likeness Likeness;

Likeness *likeness_new(void);
void likeness_free(Likeness *likeness);

/* Takes in the platform's elements, in file order. */
void likeness_open(Likeness *likeness, const XmlElement *element);
/* From 1, the same number for hosts whose links are alike; 0 for any other host. */
uint32_t likeness_of(const Likeness *likeness, const char *host);
