/* Deployment files: which node runs where, when, and through which contact. */
#pragma once

#include "scenario/node_index.h"

typedef struct {
    bool has_relative_deadlines;
    double until; /* NAN for the latest deadline. */
} Timing;

/* A scenario with its nodes and horizon, or NULL. `text` comes from text_read. */
Scenario *deployment_parse(const char *path, const char *text, const Timing *timing,
                           GError **error);
/* Checks identifiers, founders, contacts and departures against the overlay's rules. */
bool deployment_check(const char *path, const Scenario *scenario, const ScenarioRules *rules,
                      GError **error);
/* The same for a caller that has an index. */
bool deployment_check_indexed(const char *path, const Scenario *scenario, const NodeIndex *index,
                              const ScenarioRules *rules, GError **error);
/* Reads, parses and checks. The index starts empty, and is to be cleared whatever happens. */
Scenario *deployment_read(const char *path, const Timing *timing, const ScenarioRules *rules,
                          NodeIndex *index, GError **error);

/* A node's id, in decimal or as 0x and hexadecimal digits. `what` names it in the error. */
bool deployment_parse_id(const char *what, const char *text, NodeId *id, GError **error);
