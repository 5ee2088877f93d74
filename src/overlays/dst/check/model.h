/*
 * The DST as a plain tree that takes one operation at a time. It shares no code with the protocol,
 * so the explorer uses it as the reference, and reports replay a run on it.
 */
#pragma once

#include "ringtree/extended/ids.h"

#include <glib.h>

typedef struct Model Model;

Model *model_new(uint32_t least, uint32_t most);
/* From bracket notation, which must be well formed. */
Model *model_from_shape(uint32_t least, uint32_t most, const char *shape);
void model_free(Model *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Model, model_free)

/* Makes it follow the rules of --groups near, which keep the nodes in their order. */
void model_keep_order(Model *model);

/* Each returns false, and changes nothing, when the operation makes no sense in this tree. */
bool model_found(Model *model, NodeId founder);
bool model_join(Model *model, NodeId newcomer, NodeId contact);
/* The place is a join's result: "before 12" or "after 12" by --groups near, or "with 12". */
bool model_join_at(Model *model, NodeId newcomer, const char *place);
bool model_leave(Model *model, NodeId leaver);

/* Bracket notation, to be freed with g_free. */
char *model_shape(const Model *model);

typedef enum {
    STEP_SPLIT,
    STEP_MERGE,
    STEP_TRANSFER,
} ModelStep;

/* Gets the whole tree's shape just before and just after each step. */
typedef void (*ModelObserver)(void *context, ModelStep step, uint32_t stage, const char *before,
                              const char *after);
void model_observe(Model *model, ModelObserver observer, void *context);
