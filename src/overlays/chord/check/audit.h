/* Holds an explored run to the ring's promises. */
#pragma once

#include "node/overlay.h"

/* At the end, and by its operations, as a user of the ring would. */
void chord_audit(const void *settings, const Census *census, const Operations *operations,
                 Verdict *verdict);
/* At any moment: no key has two owners, and the latest write is on its owner and has its copies. */
void chord_inspect(const void *settings, const Census *census, const Operations *operations,
                   Verdict *verdict);
