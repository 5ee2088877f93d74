/* The options of an overlay that is written against the public interface. */
#pragma once

#include "node/request.h"
#include "node/timeout.h"
#include "overlays/plugin/definition.h"

typedef struct {
    const Protocol *protocol;
    Timeout timeout;
    Tries tries;
    bool acknowledges_broadcasts;
    max_align_t own[]; /* The protocol's. */
} PluginSettings;

/* Callbacks of an Overlay. */
void *plugin_configure(const Overlay *overlay, GHashTable *given, GError **error);
void plugin_describe(const void *data, json_t *parameters);
uint32_t plugin_id_bits(const void *data);
double plugin_period(const void *data);
void plugin_adapt(void *settings, double round_trip_seconds);
void plugin_expect_loss(void *settings, double probability);

/* Reads back what plugin_describe wrote. An option that is absent has its default. */
PluginSettings *plugin_settings_read(const Overlay *overlay, const json_t *parameters,
                                     GError **error);

static inline RetryPolicy plugin_retry_policy(const PluginSettings *settings)
{
    return (RetryPolicy){settings->timeout.seconds, settings->tries.count};
}
