/* What a replay draws its nodes from: each change of membership, of side and of a table's row. */
#pragma once

#include "sim/observer.h"

/* A node's row at a stage, which is empty above its last. */
typedef const IdList *(*RowReader)(const void *node, uint32_t stage);

typedef struct ChangeLog ChangeLog;

/* Without `read_row`, it writes no file of rows. */
ChangeLog *changes_open(const char *folder, uint32_t node_count, RowReader read_row,
                        GError **error);
Observer changes_observer(ChangeLog *log);
/* Frees the log. */
bool changes_close(ChangeLog *log, GError **error);
