/* The values of an overlay's options: parsed, fitted to the run, and recorded. */
#pragma once

#include "ringtree/extended/options.h"
#include "ringtree/extended/request.h"
#include "scenario/scenario.h"

#include <jansson.h>

typedef struct {
    const Protocol *protocol;
    /* The shared options: copies, if the overlay lists them. */
    RetryPolicy retry_policy;
    BroadcastMode broadcast;
    bool has_given_timeout;
    bool has_given_tries;
    max_align_t own[]; /* The overlay's. */
} ProtocolSettings;

/* --timeout, --tries and --broadcast, ending with a NULL name. */
extern const ProtocolOption SHARED_OPTIONS[];
/* The offset of one of these in an overlay that does not list them. */
#define NOT_IN_SETTINGS SIZE_MAX

/* Or NULL. */
const ProtocolOption *protocol_option(const Protocol *protocol, const char *name);
/* The bytes of an option's field. */
size_t settings_field_size(const ProtocolOption *option);

/* An empty map from the names of options to the user's text. It owns both. */
GHashTable *settings_given_new(void);
/* Freed with g_free. */
ProtocolSettings *settings_parse(const Protocol *protocol, GHashTable *given, GError **error);

/* Before a run: has the defaults allow for the round trip, a queue at each end, and for --loss. */
void settings_expect_round_trip(ProtocolSettings *settings, double seconds, double backlog_seconds);
void settings_expect_loss(ProtocolSettings *settings, double probability);

/* For summary.json, and back. */
void settings_describe(const ProtocolSettings *settings, json_t *parameters);
ProtocolSettings *settings_from_summary(const Protocol *protocol, const json_t *parameters,
                                        GError **error);

uint32_t settings_id_bits(const ProtocolSettings *settings);
/* Of maintenance; 0 without any. */
double settings_period(const ProtocolSettings *settings);
/* Of each value. */
uint32_t settings_copies(const ProtocolSettings *settings);
/* See `remedy`. */
const char *settings_remedy(const ProtocolSettings *settings);
/* What a scenario may ask of the overlay. */
ScenarioRules settings_rules(const ProtocolSettings *settings);
