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
                             .runs = NAN,
                             .invalid_runs = NAN,
                             .spread = {NAN, NAN, NAN, NAN}};
    g_array_append_val(reading->findings, finding);
    return &g_array_index(reading->findings, Finding, reading->findings->len - 1);
}

static bool add_mean(void *context, const CsvReader *row, GError **error)
{
    const Reading *reading = context;
    const Metric *metric = metric_find(csv_cell(row, "metric"));
    if (metric == NULL) {
        return true; /* One that a later version added. */
    }
    Finding *finding = add_finding(reading, metric);
    for (uint32_t i = 0; i < finding->column_count; i++) {
        const char *column = reading->experiment->columns[i];
        finding->values[i] = g_strdup(csv_cell(row, column));
        if (finding->values[i] == NULL) {
            return fail_at(error, csv_path(row), 1,
                           "the column '%s' is missing; run the sweep again", column);
        }
    }
    const struct {
        const char *name;
        double *value;
    } cells[] = {{"runs", &finding->runs},      {"mean", &finding->value},
                 {"ci95", &finding->ci95},      {"invalid", &finding->invalid_runs},
                 {"p1", &finding->spread.p1},   {"median", &finding->spread.median},
                 {"p90", &finding->spread.p90}, {"p99", &finding->spread.p99}};
    for (size_t i = 0; i < G_N_ELEMENTS(cells); i++) {
        const char *column = experiment_column(reading->experiment, cells[i].name);
        if (!records_number(row, column, cells[i].value, error)) {
            return false;
        }
    }
    return true;
}

bool findings_add_means(GArray *findings, const Experiment *experiment, const char *folder,
                        GError **error)
{
    static const char *const COLUMNS[] = {"metric", "mean", "ci95", NULL};
    Reading reading = {findings, experiment};
    return records_visit(folder, SWEEP_MEAN_TABLE, COLUMNS, add_mean, &reading, error);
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
    const Reading reading = {findings, experiment};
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
