/* What summary.json says of each run: its verdict, its figures, its options and its origin. */
#include "plot/format.h"
#include "report/labels.h"
#include "report/origin.h"
#include "report/sections.h"

#include <math.h>

enum {
    SHOWN_FAULTS = 3
};

static char *describe_value(const char *key, const json_t *value)
{
    if (json_is_integer(value) && !g_str_equal(key, "seed")) {
        return g_strdup(format_number(json_number_value(value)).text);
    }
    return json_is_null(value) && g_str_equal(key, "healing_seconds") ? g_strdup("never")
                                                                      : label_of_value(value);
}

static json_t *fields_of(const Report *report, uint32_t run, const char *part)
{
    json_t *summary = (json_t *)report->results[run]->data.summary;
    return part == NULL ? summary : json_object_get(summary, part);
}

/* `part` names an object within the summary, or is NULL for the summary itself. */
static void add_fields(const Report *report, const char *heading, const char *part)
{
    static const char *const ELSEWHERE[] = {
        "format", "parameters", "faults",   "inputs", "command", "version", "simgrid",
        "window", "outcomes",   "timeouts", "commit", "labels",  NULL};
    g_autoptr(Sheet) sheet = sheet_new(false);
    json_auto_t *keys = json_object();
    sheet_row(sheet, heading);
    for (uint32_t run = 0; run < report->count; run++) {
        sheet_text(sheet, report->count > 1 ? report->labels[run] : "Value");
        json_object_update_missing(keys, fields_of(report, run, part));
    }
    for (void *entry = json_object_iter(keys); entry; entry = json_object_iter_next(keys, entry)) {
        const char *key = json_object_iter_key(entry);
        if (g_strv_contains(ELSEWHERE, key)) {
            continue;
        }
        sheet_row(sheet, key);
        for (uint32_t run = 0; run < report->count; run++) {
            g_autofree char *text =
                describe_value(key, json_object_get(fields_of(report, run, part), key));
            sheet_text(sheet, text);
        }
    }
    sheet_print(sheet, report->page);
}

static void add_verdict(const Report *report, uint32_t run)
{
    const json_t *summary = report->results[run]->data.summary;
    if (!json_is_true(json_object_get(summary, "valid"))) {
        g_autofree char *name = report->count > 1
                                    ? g_strdup_printf("The run “%s”", report->labels[run])
                                    : g_strdup("This run");
        page_warning(report->page,
                     "%s is invalid: an invariant is broken or an operation never ended.", name);
    }
    const json_t *faults = json_object_get(summary, "faults");
    for (size_t i = 0; i < MIN(json_array_size(faults), SHOWN_FAULTS); i++) {
        g_autofree char *fault = label_of_value(json_array_get(faults, i));
        page_warning(report->page, "%s", fault);
    }
    if (json_array_size(faults) > SHOWN_FAULTS) {
        page_paragraph(report->page, "summary.json lists more of its faults.");
    }
}

/* The sentences of a run's closing lines that should change how it is read. */
static void add_remarks(const Report *report, uint32_t run)
{
    const json_t *summary = report->results[run]->data.summary;
    char *const remarks[] = {summary_tell_outcomes(summary), summary_tell_live_timeouts(summary),
                             summary_tell_long_overrun(summary),
                             summary_tell_carried_bytes(summary)};
    for (size_t i = 0; i < G_N_ELEMENTS(remarks); i++) {
        if (remarks[i] != NULL) {
            page_warning(report->page, "%s%s%c%s.", report->labels[run],
                         report->count > 1 ? ": " : "", g_ascii_toupper(remarks[i][0]),
                         remarks[i] + 1);
        }
        g_free(remarks[i]);
    }
}

static void add_windows(const Report *report)
{
    static const struct {
        const char *name;
        const char *key;
        bool is_rate;
    } ROWS[] = {{"From (s)", "from", false},
                {"To (s)", "to", false},
                {"Messages", "messages", false},
                {"Of maintenance", "maintenance_messages", false},
                {"Of repair", "repair_messages", false},
                {"Bytes counted", "bytes", false},
                {"Bytes that the network carried", "carried_bytes", false},
                {"Messages for each node and second", "messages", true},
                {"Maintenance messages for each node and second", "maintenance_messages", true},
                {"Bytes for each node and second", "bytes", true}};
    g_autoptr(Sheet) sheet = sheet_new(false);
    sheet_row(sheet, "Cost in the window");
    bool has_window = false;
    for (uint32_t run = 0; run < report->count; run++) {
        sheet_text(sheet, report->count > 1 ? report->labels[run] : "Value");
        has_window |= report_window(report, run) != NULL;
    }
    for (size_t i = 0; has_window && i < G_N_ELEMENTS(ROWS); i++) {
        sheet_row(sheet, ROWS[i].name);
        for (uint32_t run = 0; run < report->count; run++) {
            const json_t *window = report_window(report, run);
            const double value = summary_number(window, ROWS[i].key) /
                                 (ROWS[i].is_rate ? summary_number(window, "node_seconds") : 1);
            sheet_text(sheet, format_number(window != NULL && isfinite(value) ? value : NAN).text);
        }
    }
    sheet_print(sheet, report->page);
}

static void add_outcomes(const Report *report)
{
    static const char *const KEYS[] = {"count", "failed", "missing", "wrong"};
    g_autoptr(Sheet) sheet = sheet_new(false);
    sheet_row(sheet, "Outcomes of the whole run");
    SHEET_TEXTS(sheet, "Run", "Count", "Failed", "Found nothing", "Wrong");
    for (uint32_t run = 0; run < report->count; run++) {
        const char *kind = NULL;
        json_t *counts = NULL;
        json_object_foreach(fields_of(report, run, "outcomes"), kind, counts)
        {
            sheet_row(sheet, kind);
            sheet_text(sheet, report->labels[run]);
            for (size_t i = 0; i < G_N_ELEMENTS(KEYS); i++) {
                sheet_number(sheet, summary_number(counts, KEYS[i]));
            }
        }
    }
    sheet_print(sheet, report->page);
}

/* A user who wrote 10 ms in a platform, and sees 130 ms, must be told why. */
static void add_latency_factors(const Report *report)
{
    for (uint32_t run = 0; run < report->count; run++) {
        const json_t *field = json_object_get(fields_of(report, run, NULL), "latency_factor");
        const double factor = json_number_value(field);
        const bool is_repeated =
            run > 0 &&
            json_equal(field, json_object_get(fields_of(report, run - 1, NULL), "latency_factor"));
        if (json_is_number(field) && factor != 1 && !is_repeated) {
            page_paragraph(report->page,
                           "With a latency factor of %.6g, SimGrid makes a link that the platform "
                           "gives 10 ms take %.6g ms. All simulated times include it; "
                           "--cfg=network/latency-factor:1 turns it off.",
                           factor, 10 * factor);
        }
    }
}

bool section_summary(const Report *report, G_GNUC_UNUSED GError **error)
{
    for (uint32_t run = 0; run < report->count; run++) {
        add_verdict(report, run);
        add_remarks(report, run);
    }
    add_windows(report);
    add_outcomes(report);
    page_paragraph(report->page,
                   "The totals below are of the whole run, with all that followed its horizon.");
    add_fields(report, "Result", NULL);
    add_fields(report, "Parameter", "parameters");
    add_latency_factors(report);
    return true;
}

bool section_origin(const Report *report, G_GNUC_UNUSED GError **error)
{
    for (uint32_t run = 0; run < report->count; run++) {
        g_autofree char *heading =
            g_strconcat("Origin", report->count > 1 ? ": " : "", report->labels[run], NULL);
        page_heading(report->page, heading);
        origin_describe(report->page, fields_of(report, run, NULL),
                        "a folder that holds these files");
    }
    return true;
}
