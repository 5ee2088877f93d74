#include "sweep/definition/experiment.h"

#include "base/files.h"
#include "base/parse.h"
#include "base/text.h"
#include "sweep/definition/cases.h"
#include "sweep/metrics.h"

#include <inttypes.h>
#include <string.h>

enum {
    EXPERIMENT_FORMAT = 1
};

static void free_point(void *data)
{
    Point *point = data;
    g_strfreev(point->values);
    g_ptr_array_unref(point->tasks);
    g_free(point);
}

static bool check_sections(const Definition *definition, GError **error)
{
    static const char *const KINDS[] = {"experiment", "parameters", "platform", "deployment",
                                        "events",     "run",        "measure",  "case",
                                        "plot",       "published",  NULL};
    for (char **section = definition->sections; *section != NULL; section++) {
        if (!g_str_equal(*section, "experiment") && !g_str_equal(*section, "parameters") &&
            !g_strv_contains(STAGE_NAMES, *section) && section_name(*section, "case") == NULL &&
            section_name(*section, "plot") == NULL && section_name(*section, "published") == NULL) {
            g_autofree char *kind = g_strndup(*section, strcspn(*section, " "));
            g_autofree char *suggestion =
                g_strv_contains(KINDS, kind) ? g_strdup("") : text_suggest(kind, KINDS, "");
            return definition_fail(definition, *section, NULL, error,
                                   "the section [%s] is unknown%s; choose among experiment, "
                                   "parameters, platform, deployment, events, run, measure, "
                                   "case NAME, plot NAME, published NAME",
                                   *section, suggestion);
        }
    }
    return true;
}

static char *base_of(const Definition *definition)
{
    g_autofree char *folder = g_path_get_dirname(definition->path);
    g_autofree char *base = definition_value(definition, "experiment", "base");
    if (base == NULL) {
        return g_canonicalize_filename(folder, NULL);
    }
    g_autofree char *real = files_real_path(folder);
    return g_canonicalize_filename(base, real);
}

static bool read_heading(Experiment *experiment, GError **error)
{
    static const char *const KEYS[] = {"format", "title", "seeds", "base", NULL};
    const Definition *definition = experiment->definition;
    g_autofree char *format = definition_value(definition, "experiment", "format");
    uint64_t number = 0;
    if (format != NULL &&
        !parse_integer("the format", format, 1, EXPERIMENT_FORMAT, &number, NULL)) {
        return definition_fail(
            definition, "experiment", "format", error,
            "the format '%s' is unknown; this version of ringtree reads format %d", format,
            EXPERIMENT_FORMAT);
    }
    experiment->base = base_of(definition);
    experiment->title = definition_value(definition, "experiment", "title");
    return definition_check_keys(definition, "experiment", KEYS, error);
}

static bool check_parameter_name(const Definition *definition, const char *name, GError **error)
{
    static const char *const RESERVED[] = {CASE_COLUMN, "seed", "seeds", "status", "metric", "runs",
                                           "mean",      "ci95", "note",  "folder", NULL};
    if (!is_plain_name(name)) {
        return definition_fail(definition, "parameters", name, error,
                               "name the parameter '%s' with lower-case letters, digits, - and _",
                               name);
    }
    const Metric *metric = metric_find(name);
    return (!g_strv_contains(RESERVED, name) && (metric == NULL || !metric->is_original)) ||
           definition_fail(definition, "parameters", name, error,
                           "'%s' names a column of the results; give the parameter another name",
                           name);
}

static bool read_columns(Experiment *experiment, GError **error)
{
    const Definition *definition = experiment->definition;
    g_autoptr(GStrvBuilder) columns = g_strv_builder_new();
    for (char **section = definition->sections; *section != NULL; section++) {
        if (section_name(*section, "case") != NULL) {
            g_strv_builder_add(columns, CASE_COLUMN);
            break;
        }
    }
    g_auto(GStrv) names = definition_keys(definition, "parameters");
    for (char **name = names; *name != NULL; name++) {
        if (!check_parameter_name(definition, *name, error)) {
            return false;
        }
        g_strv_builder_add(columns, *name);
    }
    experiment->columns = g_strv_builder_end(columns);
    return true;
}

/* An unused parameter is most likely a forgotten {name}, and would be swept to no effect. */
static bool check_parameters_are_used(const Experiment *experiment, GError **error)
{
    for (guint column = 0; experiment->columns[column] != NULL; column++) {
        bool is_used = false;
        for (guint i = 0; i < experiment->points->len; i++) {
            const Point *point = experiment->points->pdata[i];
            is_used |= point->values[column][0] != '\0';
        }
        const char *name = experiment->columns[column];
        if (!is_used) {
            return definition_fail(experiment->definition, "parameters", name, error,
                                   "the parameter '%s' is never used; write {%s} in an option",
                                   name, name);
        }
    }
    return true;
}

Experiment *experiment_load(const char *path, GError **error)
{
    g_autoptr(Experiment) experiment = g_new0(Experiment, 1);
    experiment->points = g_ptr_array_new_with_free_func(free_point);
    experiment->definition = definition_load(path, error);
    const bool is_loaded = experiment->definition != NULL && read_heading(experiment, error) &&
                           check_sections(experiment->definition, error) &&
                           read_columns(experiment, error) && cases_expand(experiment, error) &&
                           check_parameters_are_used(experiment, error);
    return is_loaded ? g_steal_pointer(&experiment) : NULL;
}

void experiment_free(Experiment *experiment)
{
    g_clear_pointer(&experiment->definition, definition_free);
    g_free(experiment->title);
    g_free(experiment->base);
    g_strfreev(experiment->columns);
    g_ptr_array_unref(experiment->points);
    g_free(experiment);
}

char *experiment_describe(const Experiment *experiment, const Point *point, const Task *task)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; experiment->columns[i] != NULL; i++) {
        if (point->values[i][0] != '\0') {
            g_string_append_printf(text, "%s=%s ", experiment->columns[i], point->values[i]);
        }
    }
    g_string_append_printf(text, "seed=%" PRIu64, task->seed);
    return g_string_free(text, false);
}

const char *experiment_column(const Experiment *experiment, const char *name)
{
    g_autoptr(GString) column = g_string_new(name);
    while (name_position(experiment->columns, column->str) >= 0) {
        g_string_append_c(column, '_');
    }
    return g_intern_string(column->str);
}

static bool uses_relative_paths(const Experiment *experiment)
{
    for (guint i = 0; i < experiment->points->len; i++) {
        const Point *point = experiment->points->pdata[i];
        if (task_has_relative_paths(point->tasks->pdata[0])) {
            return true;
        }
    }
    return false;
}

char *experiment_copy(const Experiment *experiment, const char *folder)
{
    g_autofree char *base = files_relative_path(folder, experiment->base);
    const bool can_be_written = g_utf8_validate(base, -1, NULL) && strpbrk(base, "\r\n") == NULL;
    if (!uses_relative_paths(experiment)) {
        return g_strdup(experiment->definition->text);
    }
    if (!can_be_written) {
        warn_user("the experiment's copy cannot name the folder of its inputs; set its 'base'");
        return g_strdup(experiment->definition->text);
    }
    return definition_with(experiment->definition, "experiment", "base", base);
}
