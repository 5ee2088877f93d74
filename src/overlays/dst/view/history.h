/* The trees that a run went through, found by taking its operations one at a time on the model. */
#pragma once

#include "dst/check/model.h"
#include "dst/view/shape.h"
#include "results/read/run_data.h"

/* An empty model; or NULL unless the run's operations lead it to the tree of shape.txt. */
Model *history_start(const RunData *run);
/* Takes the operation at an index, after all earlier ones. */
void history_advance(Model *model, const RunData *run, uint32_t index);
/* The same, showing each step. Before the first step of a departure, the leaver is still there. */
void history_show(Model *model, const RunData *run, uint32_t index, ModelObserver observer,
                  void *context);

/* One split, merge or transfer: the parent of the groups concerned, which are marked. */
typedef struct {
    Shape *before;
    Shape *after;
    bool is_folded; /* It is large, so the children of those groups are one box each. */
    Shape *trees[2];
} Change;

/* From what a ModelObserver gets, which must outlive it. */
Change history_change(uint32_t stage, const char *before, const char *after);
void change_clear(Change *change);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Change, change_clear)

/* "split", "merge" or "transfer". */
const char *history_step_name(ModelStep step);

#define HISTORY_FOLDS "A box such as 7 +40 is a group of node 7 and 40 others."
