#include "scenario/scenario.h"

Scenario *scenario_new(void)
{
    Scenario *scenario = g_new0(Scenario, 1);
    scenario->nodes = g_array_new(FALSE, FALSE, sizeof(NodeSpec));
    scenario->events = g_array_new(FALSE, FALSE, sizeof(EventSpec));
    scenario->sites = g_ptr_array_new();
    scenario->texts = g_string_chunk_new(4096);
    scenario->names = g_string_chunk_new(4096);
    return scenario;
}

void scenario_swap_events(Scenario *left, Scenario *right)
{
    const Scenario was_left = *left;
    left->events = right->events;
    left->texts = right->texts;
    right->events = was_left.events;
    right->texts = was_left.texts;
}

void scenario_free(Scenario *scenario)
{
    g_array_unref(scenario->nodes);
    g_array_unref(scenario->events);
    g_ptr_array_unref(scenario->sites);
    g_string_chunk_free(scenario->texts);
    g_string_chunk_free(scenario->names);
    g_free(scenario);
}
