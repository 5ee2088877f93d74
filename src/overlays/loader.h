/* Checks an overlay's tables, and copies them into this program's own layout. */
#pragma once

#include "ringtree/protocol.h"

#include <glib.h>

/*
 * The copy has its name, the simulator's types of message and the shared options. The plug-in's
 * texts and functions must outlive it. The error says what is wrong with "it".
 */
Protocol *protocol_load(const Plugin *plugin, GError **error);
void protocol_free(Protocol *protocol);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Protocol, protocol_free)

/* Whether an overlay may have this name, which also suits a file and a Makefile. */
bool protocol_name_check(const char *name, GError **error);
