/* Makes a deployment from a trace, or in phases: the build-up, departures, a burst and churn. */
#pragma once

#include "scenario/generate/draws.h"
#include "scenario/scenario.h"

typedef enum {
    CONTACTS_RANDOM,
    CONTACTS_FOUNDER,
} ContactRule;

typedef struct {
    uint64_t seed;
    uint64_t nodes; /* Of the build-up, founders included. */
    uint64_t founders;
    uint64_t bits;
    bool has_sequential_ids;
    ContactRule contacts;
    double interval;
    double leave_fraction;
    double pause; /* Before the burst, and before the churn. */
    uint64_t burst_joins;
    uint64_t burst_leaves;
    double burst_interval;
    double churn_rate;
    double churn_duration;
    LifetimeLaw lifetime;
    double mean_lifetime;     /* NAN for the one that keeps the population steady. */
    double shape;             /* NAN for the law's usual one. */
    double deadline;          /* NAN for a while after the last operation. */
    uint64_t hosts;           /* Of a generated cluster; 0 for as many as `nodes`. */
    const char *platform;     /* Or a file, whose hosts are used. */
    const char *availability; /* A trace that takes the place of the phases, or NULL. */
    double from_seconds;
    double duration; /* NAN for the rest of the trace. */
    uint64_t peers;  /* 0 for all. */
    double warm_up;
} DeploymentPlan;

/* What can be told without drawing anything. */
bool deployment_plan_check(const DeploymentPlan *plan, GError **error);
bool generate_deployment(const DeploymentPlan *plan, GString *xml, GError **error);
