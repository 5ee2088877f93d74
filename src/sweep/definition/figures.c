#include "sweep/definition/figures.h"

#include "base/parse.h"
#include "base/text.h"
#include "sweep/metrics.h"

#include <math.h>
#include <string.h>

static void free_figure(void *data)
{
    Figure *figure = data;
    g_free(figure->name);
    g_free(figure->title);
    g_free(figure->x_label);
    g_free(figure->y_label);
    g_free(figure->note);
    g_strfreev(figure->metrics);
    g_strfreev(figure->conditions);
    g_free(figure);
}

static Figure *add_figure(GPtrArray *figures, const char *name)
{
    Figure *figure = g_new0(Figure, 1);
    figure->name = g_strdup(name);
    figure->fit_from = -INFINITY;
    g_ptr_array_add(figures, figure);
    return figure;
}

static bool read_choice(const Definition *definition, const char *section, const char *key,
                        const char *const *names, uint32_t *index, GError **error)
{
    g_autofree char *value = definition_value(definition, section, key);
    *index = 0;
    return value == NULL || parse_choice(key, value, names, index, error) ||
           definition_blame(definition, section, key, error);
}

/* A parameter hides a metric of its name. */
static bool read_x(Figure *figure, const Experiment *experiment, const char *section,
                   GError **error)
{
    const Definition *definition = experiment->definition;
    const char *const *columns = (const char *const *)experiment->columns;
    g_autofree char *written = definition_value(definition, section, "x");
    g_autofree char *name = g_ascii_strdown(written, -1);
    const bool has_along = g_key_file_has_key(definition->keys, section, "along", NULL);
    figure->x_metric = g_strv_contains(columns, name) ? NULL : metric_find(name);
    if (figure->x_metric != NULL) {
        figure->x = g_strv_length(experiment->columns) - 1;
        return !has_along || read_choice(definition, section, "along", columns, &figure->x, error);
    }
    g_autofree char *parameter = text_suggest(name, columns, "");
    g_autofree char *metric = metric_suggest(name);
    g_autofree char *choices = g_strjoinv(", ", experiment->columns);
    if (!g_strv_contains(columns, name)) {
        return definition_fail(definition, section, "x", error,
                               "x '%s' is unknown%s; write a metric, or choose among %s", written,
                               parameter[0] != '\0' ? parameter : metric, choices);
    }
    figure->x = (uint32_t)name_position(experiment->columns, name);
    return !has_along || definition_fail(definition, section, "along", error,
                                         "'along' needs a metric as 'x'; leave it out");
}

static bool read_axes(Figure *figure, const Experiment *experiment, const char *section,
                      GError **error)
{
    const Definition *definition = experiment->definition;
    if (!g_key_file_has_key(definition->keys, section, "x", NULL) ||
        experiment->columns[0] == NULL) {
        return definition_fail(definition, section, NULL, error,
                               "[%s] needs an 'x', and a parameter or cases to vary it", section);
    }
    if (!read_x(figure, experiment, section, error) ||
        (figure->metrics = definition_list(definition, section, "y", error)) == NULL) {
        return false;
    }
    for (char **name = figure->metrics; *name != NULL; name++) {
        g_autofree char *written = *name;
        *name = g_ascii_strdown(written, -1);
        if (metric_find(*name) == NULL) {
            g_autofree char *suggestion = metric_suggest(*name);
            return definition_fail(definition, section, "y", error,
                                   "the metric '%s' is unknown%s; docs/experiments.md lists them",
                                   written, suggestion);
        }
        if (!g_str_equal(metric_find(*name)->quantity, metric_find(figure->metrics[0])->quantity)) {
            return definition_fail(definition, section, "y", error,
                                   "'%s' and '%s' have different units; give each its own plot",
                                   figure->metrics[0], *name);
        }
    }
    return true;
}

static bool some_point_meets(const Experiment *experiment, const char *column, const char *value)
{
    const int position = name_position(experiment->columns, column);
    for (guint i = 0; position >= 0 && i < experiment->points->len; i++) {
        if (g_str_equal(((const Point *)experiment->points->pdata[i])->values[position], value)) {
            return true;
        }
    }
    return false;
}

static bool read_conditions(Figure *figure, const Experiment *experiment, const char *section,
                            GError **error)
{
    const Definition *definition = experiment->definition;
    if (!g_key_file_has_key(definition->keys, section, "where", NULL)) {
        return true;
    }
    figure->conditions = definition_list(definition, section, "where", error);
    for (char **condition = figure->conditions; condition != NULL && *condition != NULL;
         condition++) {
        g_auto(GStrv) sides = g_strsplit(*condition, "=", 2);
        g_autofree char *column = g_ascii_strdown(g_strstrip(sides[0]), -1);
        if (sides[1] == NULL || !some_point_meets(experiment, column, g_strstrip(sides[1]))) {
            return definition_fail(definition, section, "where", error,
                                   "no run meets '%s'; write PARAMETER=VALUE or case=NAME",
                                   *condition);
        }
        g_free(*condition);
        *condition = g_strconcat(column, "=", sides[1], NULL);
    }
    return figure->conditions != NULL;
}

static bool read_fit(Figure *figure, const Definition *definition, const char *section,
                     GError **error)
{
    g_autofree char *from = definition_value(definition, section, "fit-from");
    if (from != NULL && !parse_real("fit-from", from, 0, G_MAXDOUBLE, &figure->fit_from, error)) {
        return definition_blame(definition, section, "fit-from", error);
    }
    return read_choice(definition, section, "fit", GROWTH_NAMES, &figure->growth, error) &&
           (from == NULL || figure->growth != GROWTH_NONE ||
            definition_fail(definition, section, "fit-from", error, "'fit-from' needs a 'fit'"));
}

static bool read_figure(Figure *figure, const Experiment *experiment, const char *section,
                        GError **error)
{
    static const char *const KEYS[] = {"title",    "x",       "y",       "where", "scale", "fit",
                                       "fit-from", "x-label", "y-label", "note",  "along", NULL};
    static const char *const SCALES[] = {"linear", "log-x", "log-y", "log", NULL};
    const Definition *definition = experiment->definition;
    if (!is_plain_name(figure->name)) {
        return definition_fail(definition, section, NULL, error,
                               "a plot's name is part of a file name; use lower-case letters, "
                               "digits, - and _");
    }
    figure->title = definition_value(definition, section, "title");
    figure->x_label = definition_value(definition, section, "x-label");
    figure->y_label = definition_value(definition, section, "y-label");
    figure->note = definition_value(definition, section, "note");
    return definition_check_keys(definition, section, KEYS, error) &&
           read_choice(definition, section, "scale", SCALES, &figure->scale, error) &&
           read_fit(figure, definition, section, error) &&
           read_axes(figure, experiment, section, error) &&
           read_conditions(figure, experiment, section, error);
}

static void add_defaults(GPtrArray *figures, const Experiment *experiment)
{
    static const char *const DEFAULTS[][2] = {
        {"messages", "window_messages"},
        {"upkeep", "maintenance_per_node_second repair_per_node_second"},
        {"errors", "operation_errors_per_10000"},
        {"cost", "join_messages_mean leave_messages_mean lookup_messages_mean "
                 "broadcast_messages_mean search_messages_mean"},
        {"hops", "lookup_hops_mean broadcast_hops_mean search_hops_mean"},
        {"load", "busiest_percent"},
        {"healing", "healing_seconds"},
        {"stretch", "lookup_stretch_median"},
    };
    const int nodes = name_position(experiment->columns, "nodes");
    for (size_t i = 0; i < G_N_ELEMENTS(DEFAULTS); i++) {
        Figure *figure = add_figure(figures, DEFAULTS[i][0]);
        figure->is_default = true;
        figure->older_metric = i == 0 ? "messages" : NULL;
        figure->metrics = g_strsplit(DEFAULTS[i][1], " ", -1);
        figure->x = nodes >= 0 ? (uint32_t)nodes : g_strv_length(experiment->columns) - 1;
        if (nodes >= 0) {
            figure->scale = i == 0 ? SCALE_LOG : SCALE_LOG_X;
            figure->growth = i == 0 ? GROWTH_BEST : GROWTH_NONE;
        }
    }
}

GPtrArray *figures_read(const Experiment *experiment, GError **error)
{
    g_autoptr(GPtrArray) figures = g_ptr_array_new_with_free_func(free_figure);
    for (char **section = experiment->definition->sections; *section != NULL; section++) {
        const char *name = section_name(*section, "plot");
        if (name != NULL && !read_figure(add_figure(figures, name), experiment, *section, error)) {
            return NULL;
        }
    }
    if (figures->len == 0 && experiment->columns[0] != NULL) {
        add_defaults(figures, experiment);
    }
    return g_steal_pointer(&figures);
}

bool figure_selects(const Figure *figure, char *const *columns, char *const *values)
{
    for (guint i = 0; figure->conditions != NULL && columns[i] != NULL; i++) {
        g_autofree char *prefix = g_strconcat(columns[i], "=", NULL);
        bool is_constrained = false;
        bool is_met = values[i] == NULL;
        for (char **condition = figure->conditions; *condition != NULL; condition++) {
            if (g_str_has_prefix(*condition, prefix)) {
                is_constrained = true;
                is_met |= g_strcmp0(*condition + strlen(prefix), values[i]) == 0;
            }
        }
        if (is_constrained && !is_met) {
            return false;
        }
    }
    return true;
}
