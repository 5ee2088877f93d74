/* Chord under `ringtree explore`: random scenarios, and a model of what they should give. */
#pragma once

#include "overlay/overlay.h"

void chord_invent(GRand *random, GHashTable *given, Scenario *scenario);
void chord_audit(const void *settings, const Census *census, const Operations *operations,
                 Verdict *verdict);
