/* Makes an Overlay, with all that the commands expect of one, from a public Protocol. */
#pragma once

#include "node/overlay.h"
#include "ringtree/protocol.h"

/* The plug-in must outlive the result. The error says what is wrong with "it". */
Overlay *adapter_new(const Plugin *plugin, GError **error);
void adapter_free(Overlay *overlay);
