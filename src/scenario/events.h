/* Events files: one "TIME NODE VERB [ARGUMENT...]" a line. */
#pragma once

#include "scenario/scenario.h"

/* Adds the events to a scenario that has its nodes. `text` comes from text_read, and is cut up. */
bool events_parse(const char *path, char *text, const ScenarioRules *rules, Scenario *scenario,
                  GError **error);
bool events_read(const char *path, const ScenarioRules *rules, Scenario *scenario, GError **error);
