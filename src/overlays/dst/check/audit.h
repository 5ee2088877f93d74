/* Holds an explored schedule to the sequential model, as far as its faults allow. */
#pragma once

#include "node/overlay.h"

void dst_audit(const void *settings, const Census *census, const Operations *operations,
               Verdict *verdict);
