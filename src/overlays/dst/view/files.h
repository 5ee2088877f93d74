/* shape.txt, tables.xml and preds.xml. */
#pragma once

#include "results/views.h"

bool dst_write(const Inspection *inspection, const char *folder, json_t *summary, GError **error);
bool dst_check_folder(const Protocol *overlay, const char *folder, const json_t *summary,
                      Verdict *verdict, GError **error);

/* The Tables of tables.xml, sorted by node and without predecessors, or NULL. */
GArray *dst_read_tables(const char *folder, GError **error);
/* False unless the summary holds legal bounds. */
bool dst_read_bounds(const json_t *summary, uint32_t *least, uint32_t *most);
