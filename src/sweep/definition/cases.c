#include "sweep/definition/cases.h"

#include "base/text.h"
#include "sweep/definition/ranges.h"
#include "sweep/definition/seeds.h"
#include "sweep/definition/settings.h"

#include <string.h>

typedef struct {
    Experiment *experiment;
    const char *section; /* NULL in an experiment without cases. */
    GArray *settings;
    GArray *seeds;
    GPtrArray *choices; /* By column, the GStrv of its values. */
} Case;

static void clear_case(Case *variant)
{
    g_clear_pointer(&variant->settings, g_array_unref);
    g_clear_pointer(&variant->seeds, g_array_unref);
    g_clear_pointer(&variant->choices, g_ptr_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Case, clear_case)

/* `parts` is the key, cut at its dot. */
static char *suggest_key(const Case *variant, char *const *parts)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, "seeds");
    for (char **column = variant->experiment->columns + 1; *column != NULL; column++) {
        if (settings_use(variant->settings, *column)) {
            g_strv_builder_add(builder, *column);
        }
    }
    g_auto(GStrv) keys = g_strv_builder_end(builder);
    return text_suggest(parts[0], parts[1] != NULL ? STAGE_NAMES : (const char *const *)keys, "");
}

static bool check_keys(const Case *variant, GError **error)
{
    const Definition *definition = variant->experiment->definition;
    g_auto(GStrv) keys = definition_keys(definition, variant->section);
    for (char **key = keys; *key != NULL; key++) {
        g_auto(GStrv) parts = g_strsplit(*key, ".", 2);
        const bool is_option = parts[1] != NULL && g_strv_contains(STAGE_NAMES, parts[0]);
        const bool is_parameter = name_position(variant->experiment->columns, *key) > 0 &&
                                  settings_use(variant->settings, *key);
        if (!is_option && !is_parameter && !g_str_equal(*key, "seeds") &&
            !g_str_equal(*key, "needs")) {
            g_autofree char *suggestion = suggest_key(variant, parts);
            return definition_fail(
                definition, variant->section, *key, error,
                "the key '%s' is unknown in a case%s; write 'seeds', 'needs', a parameter "
                "that the case uses, or SECTION.OPTION as in 'run.protocol'",
                *key, suggestion);
        }
    }
    return true;
}

/* The section whose value of a key holds for this case. */
static const char *source_of(const Case *variant, const char *key, const char *fallback)
{
    const bool overrides =
        variant->section != NULL &&
        g_key_file_has_key(variant->experiment->definition->keys, variant->section, key, NULL);
    return overrides ? variant->section : fallback;
}

static GStrv only(const char *value)
{
    GStrv values = g_new0(char *, 2);
    values[0] = g_strdup(value);
    return values;
}

static GStrv read_values(const Case *variant, const char *column, GError **error)
{
    if (g_str_equal(column, CASE_COLUMN)) {
        return only(section_name(variant->section, "case"));
    }
    if (!settings_use(variant->settings, column)) {
        return only("");
    }
    const Definition *definition = variant->experiment->definition;
    const char *section = source_of(variant, column, "parameters");
    g_auto(GStrv) items = definition_list(definition, section, column, error);
    g_auto(GStrv) values = items == NULL ? NULL : ranges_expand(items, error);
    if (items != NULL && values == NULL) {
        definition_blame(definition, section, column, error);
    }
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (int i = 0; values != NULL && values[i] != NULL; i++) {
        if (!g_hash_table_add(seen, values[i])) {
            definition_fail(definition, section, column, error,
                            "the value '%s' appears twice; keep one", values[i]);
            return NULL;
        }
    }
    return g_steal_pointer(&values);
}

static bool read_choices(Case *variant, GError **error)
{
    variant->choices = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (char **column = variant->experiment->columns; *column != NULL; column++) {
        GStrv values = read_values(variant, *column, error);
        if (values == NULL) {
            return false;
        }
        g_ptr_array_add(variant->choices, values);
    }
    return true;
}

static bool add_point(const Case *variant, uint64_t combination, GError **error)
{
    Point *point = g_new(Point, 1);
    point->values = g_new0(char *, variant->choices->len + 1);
    point->tasks = g_ptr_array_new_with_free_func((GDestroyNotify)task_free);
    g_ptr_array_add(variant->experiment->points, point);
    for (guint column = variant->choices->len; column-- > 0;) {
        GStrv values = variant->choices->pdata[column];
        point->values[column] = g_strdup(values[combination % g_strv_length(values)]);
        combination /= g_strv_length(values);
    }
    for (guint i = 0; i < variant->seeds->len; i++) {
        Task *task = settings_fill(variant->settings, variant->experiment, point,
                                   g_array_index(variant->seeds, uint64_t, i), error);
        if (task == NULL) {
            return false;
        }
        g_ptr_array_add(point->tasks, task);
    }
    return true;
}

static bool add_points(const Case *variant, GError **error)
{
    uint64_t combinations = 1;
    for (guint column = 0; column < variant->choices->len && combinations <= MOST_RUNS; column++) {
        combinations *= g_strv_length(variant->choices->pdata[column]);
    }
    if (combinations * variant->seeds->len > MOST_RUNS) {
        return fail_at(error, variant->experiment->definition->path, 0,
                       "the parameters and seeds make more than %d runs; split the experiment",
                       MOST_RUNS);
    }
    for (uint64_t combination = 0; combination < combinations; combination++) {
        if (!add_point(variant, combination, error)) {
            return false;
        }
    }
    return true;
}

static bool expand_case(Experiment *experiment, const char *section, GError **error)
{
    g_auto(Case) variant = {.experiment = experiment, .section = section};
    variant.settings = settings_read(experiment->definition, section, error);
    if (variant.settings == NULL || !check_keys(&variant, error)) {
        return false;
    }
    variant.seeds =
        seeds_read(experiment->definition, source_of(&variant, "seeds", "experiment"), error);
    return variant.seeds != NULL && read_choices(&variant, error) && add_points(&variant, error);
}

bool cases_expand(Experiment *experiment, GError **error)
{
    for (char **section = experiment->definition->sections; *section != NULL; section++) {
        if (section_name(*section, "case") != NULL && !expand_case(experiment, *section, error)) {
            return false;
        }
    }
    return experiment->points->len > 0 || expand_case(experiment, NULL, error);
}

/* The path that the case needs and lacks, or NULL. */
static char *find_absent_file(const Experiment *experiment, const char *section)
{
    g_autofree char *name = definition_value(experiment->definition, section, "needs");
    if (name == NULL || name_position(experiment->columns, "needs") >= 0) {
        return NULL;
    }
    g_autofree char *path = g_canonicalize_filename(name, experiment->base);
    return g_file_test(path, G_FILE_TEST_EXISTS) ? NULL : g_steal_pointer(&path);
}

bool cases_skip_absent(Experiment *experiment, GError **error)
{
    for (char **section = experiment->definition->sections; *section != NULL; section++) {
        const char *name = section_name(*section, "case");
        g_autofree char *path = name != NULL ? find_absent_file(experiment, *section) : NULL;
        if (path == NULL) {
            continue;
        }
        warn_user("the case '%s' is skipped, since it needs %s", name, path);
        for (guint i = experiment->points->len; i-- > 0;) {
            if (g_str_equal(((const Point *)experiment->points->pdata[i])->values[0], name)) {
                g_ptr_array_remove_index(experiment->points, i);
            }
        }
    }
    return experiment->points->len > 0 ||
           fail_at(error, experiment->definition->path, 0,
                   "every case lacks the file that it needs; put one there");
}
