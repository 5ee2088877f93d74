/* The hosts that a <cluster> or a <cabinet> stands for. */
#pragma once

#include "scenario/xml.h"

/* Their numbers (uint32_t), in order, or NULL. Refuses more than `most`. */
GArray *cluster_numbers(const XmlElement *element, uint32_t most, GError **error);

/* Its topo_parameters as SimGrid wants them, to be g_free'd. They must be present. */
char *cluster_parameters(const XmlElement *element);

/* Only a flat cluster has a router. */
bool cluster_is_flat(const XmlElement *element);
