#include "support/story.h"

#include "explore/workload.h"
#include "net/memory/memory.h"
#include "overlays/registry.h"

#include <check.h>

Story *story_new(const char *protocol)
{
    Story *story = g_new(Story, 1);
    *story = (Story){.overlay = registry_find(protocol, NULL),
                     .options = settings_given_new(),
                     .scenario = scenario_new(),
                     .seed = 1,
                     .longest_delay_seconds = 0.001};
    ck_assert_ptr_nonnull(story->overlay);
    return story;
}

void story_free(Story *story)
{
    g_clear_pointer(&story->world, world_free);
    verdict_clear(&story->verdict);
    g_hash_table_unref(story->options);
    scenario_free(story->scenario);
    g_free(story->settings);
    g_free(story);
}

void story_draw(Story *story, uint64_t seed)
{
    g_autoptr(Schedule) schedule = workload_draw(story->overlay, seed, false);
    const Story empty = *story;
    story->options = schedule->options;
    story->scenario = schedule->scenario;
    schedule->options = empty.options;
    schedule->scenario = empty.scenario;
}

void story_option(Story *story, const char *name, const char *value)
{
    g_hash_table_insert(story->options, g_strdup(name), g_strdup(value));
}

void story_founder(Story *story, NodeId id, double deadline)
{
    const NodeSpec node = {.id = id, .is_founder = true, .deadline = deadline, .host = "host"};
    g_array_append_val(story->scenario->nodes, node);
}

void story_join(Story *story, NodeId id, NodeId contact, double start, double deadline)
{
    const NodeSpec node = {
        .id = id, .contact = contact, .start = start, .deadline = deadline, .host = "host"};
    g_array_append_val(story->scenario->nodes, node);
}

static const char *keep(Story *story, const char *text)
{
    return text != NULL ? g_string_chunk_insert(story->scenario->texts, text) : NULL;
}

void story_event(Story *story, double time, NodeId node, OperationKind kind, const char *argument,
                 const char *value)
{
    const EventSpec event = {time, node, kind, keep(story, argument), keep(story, value), 0};
    g_array_append_val(story->scenario->events, event);
}

static double last_cue(const Scenario *scenario)
{
    double last = 0;
    for (guint i = 0; i < scenario->nodes->len; i++) {
        const NodeSpec *node = &g_array_index(scenario->nodes, NodeSpec, i);
        last = MAX(last, node->deadline < STAYS ? node->deadline : node->start);
    }
    for (guint i = 0; i < scenario->events->len; i++) {
        last = MAX(last, g_array_index(scenario->events, EventSpec, i).time);
    }
    return last;
}

bool story_run(Story *story)
{
    if (story->scenario->horizon == 0) {
        story->scenario->horizon = last_cue(story->scenario) + 1;
    }
    g_autoptr(GError) error = NULL;
    story->settings = settings_parse(story->overlay, story->options, &error);
    ck_assert_msg(story->settings != NULL, "%s", error != NULL ? error->message : "");
    story->world = world_new(
        &(WorldPlan){story->overlay, story->settings, story->scenario, .seed = story->seed});
    if (story->observer.context != NULL) {
        world_observe(story->world, story->observer);
    }
    memory_run(story->world, story->longest_delay_seconds);
    world_check(story->world, &story->verdict);
    return story->verdict.fault_count == 0;
}

const char *story_faults(const Story *story)
{
    static char text[2048];
    text[0] = '\0';
    for (guint i = 0; story->verdict.faults != NULL && i < story->verdict.faults->len; i++) {
        g_strlcat(text, story->verdict.faults->pdata[i], sizeof text);
        g_strlcat(text, "\n", sizeof text);
    }
    return text;
}

const Operation *story_operation(const Story *story, OperationKind kind, uint32_t nth)
{
    const Operations *operations = world_operations(story->world);
    for (uint32_t row = 0; row < operations_count(operations); row++) {
        const Operation *operation = operations_in_row(operations, row);
        if (operation->kind == kind && nth-- == 0) {
            return operation;
        }
    }
    ck_abort_msg("too few operations of kind %s", kind_name(kind));
    return NULL;
}

uint64_t story_messages(const Story *story, const char *type)
{
    return counters_of_type(world_counters(story->world), type);
}

void *story_node(const Story *story, NodeId id)
{
    const Inspection *inspection = world_inspection(story->world);
    for (uint32_t i = 0; i < inspection->members.count; i++) {
        if (inspection->members.items[i] == id) {
            return inspection->runtimes[i]->node;
        }
    }
    ck_abort_msg("node %" G_GUINT64_FORMAT " is not a member", id);
    return NULL;
}

const Store *story_store(const Story *story, NodeId id)
{
    return inspection_store(world_inspection(story->world), id);
}
