/* What a run is asked to do: its nodes, its events and its horizon. */
#pragma once

#include "base/error.h"
#include "ringtree/extended/ids.h"
#include "scenario/kind.h"

typedef struct {
    NodeId id;
    NodeId contact;
    double start;
    double deadline; /* Absolute. */
    const char *host;
    uint32_t site; /* Of its host. */
    uint32_t line;
    bool is_founder;
    bool restarts; /* It rejoins when its host comes back on. */
} NodeSpec;

typedef struct {
    double time;
    NodeId node;
    OperationKind kind;
    /* The key, service or side, as written, or a broadcast's bytes in plain digits. May be NULL. */
    const char *argument;
    const char *value; /* Of a put. */
    uint32_t line;
} EventSpec;

typedef struct {
    GArray *nodes;  /* NodeSpec, in file order. */
    GArray *events; /* EventSpec, in file order. */
    /* Names of the zones that hold hosts, in the platform's order. Empty without a platform. */
    GPtrArray *sites;
    double horizon;
    GStringChunk *texts; /* Owns the strings of the events. */
    GStringChunk *names; /* Those of hosts and sites. Nodes of one host share its name. */
} Scenario;

typedef enum {
    MEMBERSHIP_ONE_FOUNDER,
    MEMBERSHIP_MANY_FOUNDERS,
    MEMBERSHIP_STATIC, /* Every node is there from time 0, and none may leave. */
} Membership;

/* What the chosen overlay can take. */
typedef struct {
    const char *protocol;
    Membership membership;
    KindSet verbs;
    uint32_t id_bits;     /* Also the width of a numeric key. */
    bool deadlines_crash; /* Then even a static overlay may have early ones. */
} ScenarioRules;

Scenario *scenario_new(void);
/* With their texts. */
void scenario_swap_events(Scenario *left, Scenario *right);
void scenario_free(Scenario *scenario);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scenario, scenario_free)
