#include "sweep/findings.h"

#include "base/parse.h"
#include "base/text.h"
#include "results/read/records.h"
#include "results/read/sweep_folder.h"

#include <math.h>

/* In a published list, for a figure that the source does not give. */
#define UNKNOWN_FIGURE "-"

typedef struct {
    GArray *findings;
    const Experiment *experiment;
    GHashTable *means; /* Their figures, as a Finding, by point and metric. */
} Reading;

static void clear_finding(void *data)
{
    Finding *finding = data;
    for (uint32_t i = 0; i < finding->column_count; i++) {
        g_free(finding->values[i]);
    }
    g_free(finding->values);
    g_free(finding->source);
    g_free(finding->note);
}

GArray *findings_new(void)
{
    GArray *findings = g_array_new(false, false, sizeof(Finding));
    g_array_set_clear_func(findings, clear_finding);
    return findings;
}

static Finding *add_finding(const Reading *reading, const Metric *metric)
{
    const guint count = g_strv_length(reading->experiment->columns);
    const Finding finding = {.values = g_new0(char *, count + 1),
                             .column_count = count,
                             .metric = metric,
                             .ci95 = NAN,
                             .invalid_runs = NAN};
    g_array_append_val(reading->findings, finding);
    return &g_array_index(reading->findings, Finding, reading->findings->len - 1);
}

static bool read_mean(void *context, const CsvReader *row, GError **error)
{
    const Reading *reading = context;
    g_autoptr(GString) key = g_string_new(NULL);
    for (char **column = reading->experiment->columns; *column != NULL; column++) {
        if (csv_cell(row, *column) == NULL) {
            return fail_at(error, csv_path(row), 1,
                           "the column '%s' is missing; run the sweep again", *column);
        }
        g_string_append_printf(key, "%s\n", csv_cell(row, *column));
    }
    g_string_append(key, csv_cell(row, "metric"));
    Finding mean = {0};
    if (!records_real(row, "mean", -G_MAXDOUBLE, &mean.value, error) ||
        !records_number(row, "ci95", &mean.ci95, error) ||
        !records_number(row, experiment_column(reading->experiment, "invalid"), &mean.invalid_runs,
                        error)) {
        return false;
    }
    g_hash_table_insert(reading->means, g_strdup(key->str), g_memdup2(&mean, sizeof mean));
    return true;
}

/* An older means.csv has no row for a point whose runs were all left out, but runs.csv tells. */
static void add_point(const Reading *reading, const PointRuns *point)
{
    g_autoptr(GString) key = g_string_new(NULL);
    for (char **value = point->values; *value != NULL; value++) {
        g_string_append_printf(key, "%s\n", *value);
    }
    const size_t length = key->len;
    for (const Metric *metric = metric_list(); metric->name != NULL; metric++) {
        g_string_append(g_string_truncate(key, length), metric->name);
        const Finding *mean = g_hash_table_lookup(reading->means, key->str);
        if (mean == NULL && point_runs_caveats(point, metric).runs_left_out == 0) {
            continue;
        }
        Finding *finding = add_finding(reading, metric);
        finding->point = point;
        finding->value = mean != NULL ? mean->value : NAN;
        if (mean != NULL) {
            finding->ci95 = mean->ci95;
            finding->invalid_runs = mean->invalid_runs;
        }
        for (uint32_t i = 0; i < finding->column_count; i++) {
            finding->values[i] = g_strdup(point->values[i]);
        }
    }
}

bool findings_add_means(GArray *findings, const Experiment *experiment, const GPtrArray *points,
                        const char *folder, GError **error)
{
    static const char *const COLUMNS[] = {"metric", "mean", "ci95", NULL};
    g_autoptr(GHashTable) means = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    Reading reading = {findings, experiment, means};
    if (!records_visit(folder, SWEEP_MEAN_TABLE, COLUMNS, read_mean, &reading, error)) {
        return false;
    }
    for (guint i = 0; i < points->len; i++) {
        add_point(&reading, points->pdata[i]);
    }
    return true;
}

const Finding *findings_sibling(const GArray *findings, const Finding *finding,
                                const Metric *metric)
{
    for (guint i = 0; i < findings->len; i++) {
        const Finding *other = &g_array_index(findings, Finding, i);
        bool is_sibling = other->metric == metric && g_strcmp0(other->source, finding->source) == 0;
        for (uint32_t column = 0; is_sibling && column < other->column_count; column++) {
            is_sibling = g_strcmp0(other->values[column], finding->values[column]) == 0;
        }
        if (is_sibling) {
            return other;
        }
    }
    return NULL;
}

/* A column with one value holds for every row. */
static bool place_row(Finding *finding, const Experiment *experiment, const char *section,
                      guint row, guint rows, GError **error)
{
    const Definition *definition = experiment->definition;
    for (uint32_t i = 0; i < finding->column_count; i++) {
        const char *column = experiment->columns[i];
        if (!g_key_file_has_key(definition->keys, section, column, NULL)) {
            continue;
        }
        g_auto(GStrv) values = definition_list(definition, section, column, error);
        if (values == NULL) {
            return false;
        }
        const guint count = g_strv_length(values);
        if (count != 1 && count != rows) {
            return definition_fail(definition, section, column, error,
                                   "'%s' has %u values, but '%s' has %u", column, count,
                                   finding->metric->name, rows);
        }
        finding->values[i] = g_strdup(values[count == 1 ? 0 : row]);
    }
    return true;
}

static bool add_published_metric(const Reading *reading, const char *section, const char *key,
                                 GError **error)
{
    const Definition *definition = reading->experiment->definition;
    if (metric_find(key) == NULL) {
        g_autofree char *parameter =
            text_suggest(key, (const char *const *)reading->experiment->columns, "");
        g_autofree char *metric = metric_suggest(key);
        return definition_fail(definition, section, key, error,
                               "the key '%s' is unknown%s; write a parameter, a metric or 'note'",
                               key, parameter[0] != '\0' ? parameter : metric);
    }
    g_auto(GStrv) figures = definition_list(definition, section, key, error);
    for (guint row = 0; figures != NULL && figures[row] != NULL; row++) {
        if (g_str_equal(figures[row], UNKNOWN_FIGURE)) {
            continue;
        }
        Finding *finding = add_finding(reading, metric_find(key));
        finding->source = g_strdup(section_name(section, "published"));
        finding->note = definition_value(definition, section, "note");
        if (!parse_real(key, figures[row], 0, G_MAXDOUBLE, &finding->value, error)) {
            return definition_blame(definition, section, key, error);
        }
        if (!place_row(finding, reading->experiment, section, row, g_strv_length(figures), error)) {
            return false;
        }
    }
    return figures != NULL;
}

bool findings_add_published(GArray *findings, const Experiment *experiment, GError **error)
{
    const Reading reading = {findings, .experiment = experiment};
    for (char **section = experiment->definition->sections; *section != NULL; section++) {
        if (section_name(*section, "published") == NULL) {
            continue;
        }
        g_auto(GStrv) keys = definition_keys(experiment->definition, *section);
        for (char **key = keys; *key != NULL; key++) {
            if (!g_str_equal(*key, "note") && name_position(experiment->columns, *key) < 0 &&
                !add_published_metric(&reading, *section, *key, error)) {
                return false;
            }
        }
    }
    return true;
}
