/*
 * The explorer's scenarios for any public Protocol: a time of trouble, a pause in which the overlay
 * must heal, and then requests that must all go right.
 */
#pragma once

#include "overlays/plugin/settings.h"

/* The key and the service that only those last requests use. */
#define CALM_NAME "calm"

/* When they begin. */
double plugin_calm_seconds(const PluginSettings *settings);

/* Callbacks of an Overlay. */
void plugin_draw_workload(const Overlay *overlay, GRand *random, GHashTable *given,
                          Scenario *scenario);
void plugin_draw_faulty_workload(const Overlay *overlay, GRand *random, GHashTable *given,
                                 Scenario *scenario, FaultMix *mix);
