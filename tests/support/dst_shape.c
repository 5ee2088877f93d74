#include "support/dst_shape.h"

#include "base/random.h"
#include "dst/check/model.h"
#include "dst/node.h"

#include <check.h>

enum {
    MOST_DEPTH = 8
};

/* A node, and the number of each group above it, from the root down. */
typedef struct {
    NodeId id;
    uint32_t groups[MOST_DEPTH + 1];
} Leaf;

static Leaf leaves[256];
static uint32_t leaf_count;
static uint32_t height;

static void read_leaves(const char *shape)
{
    Leaf leaf = {0};
    uint32_t depth = 0;
    uint32_t numbered = 0;
    leaf_count = 0;
    for (const char *c = shape; *c != '\0'; c++) {
        if (*c == '[') {
            leaf.groups[depth++] = numbered++;
        } else if (*c == ']') {
            depth--;
        } else if (g_ascii_isdigit(*c) && !g_ascii_isdigit(c[-1])) {
            leaf.id = g_ascii_strtoull(c, NULL, 10);
            leaf.groups[depth] = numbered++;
            leaves[leaf_count++] = leaf;
            height = depth;
        }
    }
}

static Table *table_of(const Founders *nodes, uint32_t leaf)
{
    return &((DstNode *)nodes->nodes[leaf])->table;
}

static void fill_row(const Founders *nodes, uint32_t own, uint32_t stage, GRand *random)
{
    const uint32_t depth = height - 1 - stage;
    for (uint32_t first = 0, end = 0; first < leaf_count; first = end) {
        while (end < leaf_count &&
               leaves[end].groups[depth + 1] == leaves[first].groups[depth + 1]) {
            end++;
        }
        if (leaves[first].groups[depth] != leaves[own].groups[depth]) {
            continue;
        }
        const uint32_t rep =
            own >= first && own < end ? own : first + random_below(random, end - first);
        table_add_bro_array(table_of(nodes, own), stage, &leaves[rep].id, 1, SIDE_RIGHT);
        if (rep != own && stage > 0) {
            table_add_pred(table_of(nodes, rep), stage, leaves[own].id);
        }
    }
}

static void plant(G_GNUC_UNUSED const void *settings, const Founders *nodes)
{
    for (uint32_t i = 0; i < leaf_count; i++) {
        table_reset(table_of(nodes, i), height);
    }
    for (uint32_t i = 0; i < leaf_count; i++) {
        for (uint32_t stage = 0; stage < height; stage++) {
            fill_row(nodes, i, stage, nodes->random);
        }
    }
}

static void bootstrap(G_GNUC_UNUSED void *node, Port *port)
{
    port_finish(port, OUTCOME_OK, NULL);
}

Story *story_from_shape(const char *bounds, const char *shape, uint64_t seed)
{
    static Protocol planted;
    Story *story = story_new("dst");
    planted = *story->overlay;
    planted.prepare = plant;
    planted.bootstrap = bootstrap;
    story->overlay = &planted;
    story->seed = seed;
    story_option(story, "bounds", bounds);
    read_leaves(shape);
    for (uint32_t i = 0; i < leaf_count; i++) {
        story_founder(story, leaves[i].id, STAYS);
    }
    return story;
}

void story_leave(Story *story, NodeId id, double time)
{
    story_event(story, time, id, KIND_LEAVE, NULL, NULL);
}

Forest story_forest(const Story *story)
{
    return forest_of_members(story->settings->own, world_inspection(story->world));
}

void expect_shape(Story *story, const char *shape)
{
    ck_assert_msg(story_run(story), "%s", story_faults(story));
    g_autoptr(Model) spelling = model_from_shape(0, 0, shape);
    g_autofree char *expected = model_shape(spelling);
    const Forest forest = story_forest(story);
    g_autofree char *actual = forest_shape(&forest);
    g_free(forest.tables);
    ck_assert_str_eq(actual, expected);
}
