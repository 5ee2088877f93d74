/* Events files: one "TIME NODE VERB [ARGUMENT...]" a line. */
#pragma once

#include "scenario/node_index.h"

/* One that is being read. Its path and rules must outlive it. */
typedef struct EventsFile EventsFile;

EventsFile *events_file_new(const char *path, const ScenarioRules *rules);
void events_file_free(EventsFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EventsFile, events_file_free)

/* This needs no node and says nothing, so it can run while the deployment is read. */
void events_file_read(EventsFile *file);
/* Gives the warnings and the first error in the order of the lines, or else the events. */
bool events_file_hand_over(EventsFile *file, const NodeIndex *index, Scenario *scenario,
                           GError **error);

/* All of that, for a scenario that has its nodes. `text` comes from text_read, and is cut up. */
bool events_parse(const char *path, char *text, const ScenarioRules *rules, Scenario *scenario,
                  GError **error);
