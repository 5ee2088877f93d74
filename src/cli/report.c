#include "report/report.h"
#include "base/files.h"
#include "base/parse.h"
#include "base/result_folder.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/options.h"
#include "cli/plugins.h"
#include "results/read/summary.h"
#include "results/read/sweep_folder.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    ReportPlan plan;
    const char *formats;
    const char *plugin;
} Settings;

static const Option OPTIONS[] = {
    {.name = "out",
     .placeholder = "DIR",
     .help = "Where the report goes (default: into the one DIR)",
     .type = OPTION_TEXT,
     .offset = offsetof(Settings, plan.out)},
    {.name = "format",
     .placeholder = "LIST",
     .fallback = "svg",
     .help = "Formats of the plots, among svg, pdf and png, with commas",
     .type = OPTION_LIST,
     .offset = offsetof(Settings, formats)},
    {.name = "operation",
     .placeholder = "N",
     .help = "Also chart row N of operations.csv, as sequence-N.svg; needs a trace",
     .type = OPTION_INTEGER,
     .offset = offsetof(Settings, plan.operation),
     .least = 1,
     .most = UINT32_MAX},
    {.name = "from",
     .placeholder = "SECONDS",
     .help = "Start the replay at this simulated time; needs a trace",
     .type = OPTION_REAL,
     .offset = offsetof(Settings, plan.from_seconds),
     .most = G_MAXDOUBLE},
    {.name = "plugin",
     .placeholder = "FILE",
     .help = "Explain a plug-in's messages in the charts; may be repeated",
     .type = OPTION_TEXT,
     .offset = offsetof(Settings, plugin)},
    {0},
};

static const Syntax SYNTAX = {
    "report DIR...",
    "Writes report.html for a run or a sweep, or for several runs side by side.\n"
    "A traced run also gets sequence charts and replay.html.",
    OPTIONS, ONE_OR_MORE_OPERANDS};

static bool read_formats(const char *text, FormatSet *formats, GError **error)
{
    g_auto(GStrv) names = g_strsplit_set(text, ", ", -1);
    for (char **name = names; *name != NULL; name++) {
        uint32_t format = FORMAT_SVG;
        if (**name != '\0' && !parse_choice("--format", *name, FORMAT_NAMES, &format, error)) {
            return false;
        }
        *formats |= 1U << format;
    }
    return true;
}

static bool is_run(const char *folder)
{
    return files_exist(folder, SUMMARY_NAME);
}

static bool check_folders(const ReportPlan *plan, GError **error)
{
    const bool has_several = plan->folders[1] != NULL;
    for (const char *const *folder = plan->folders; *folder != NULL; folder++) {
        if (!is_run(*folder) && !files_exist(*folder, SWEEP_MEAN_TABLE)) {
            return fail_at(
                error, *folder, 0,
                "holds no results; name the --out folder of a run or a sweep that has finished");
        }
        if (!is_run(*folder) && has_several) {
            return fail_at(error, *folder, 0,
                           "is a sweep, and only runs go side by side; compare sweeps as the cases "
                           "of one experiment");
        }
    }
    if ((plan->operation > 0 || !isnan(plan->from_seconds)) &&
        (has_several || !is_run(plan->folders[0]))) {
        return fail(error, "--%s is for one traced run; name that folder alone",
                    plan->operation > 0 ? "operation" : "from");
    }
    return !has_several || plan->out != NULL ||
           fail(error, "several runs need a folder for their report; name one with --out DIR");
}

/* A report among the files of another result would pass for that result's. */
static bool check_out(const ReportPlan *plan, GError **error)
{
    g_autofree char *out = files_real_path(plan->out);
    g_autofree char *first = files_real_path(plan->folders[0]);
    if (plan->folders[1] == NULL && g_str_equal(out, first)) {
        return true;
    }
    g_auto(GStrv) names = files_list(plan->out);
    for (char **name = names; *name != NULL; name++) {
        if (**name != '.' &&
            !(files_match(REPORT_FILES, *name) && files_exist(out, "report.html"))) {
            return fail_at(error, plan->out, 0,
                           "the folder is not empty, and '%s' is no part of an earlier report; "
                           "choose another folder with --out",
                           *name);
        }
    }
    return true;
}

static bool write_report(const ReportPlan *plan, GError **error)
{
    const bool is_new = !g_file_test(plan->out, G_FILE_TEST_EXISTS);
    const bool is_written = files_make_folder(plan->out, error) &&
                            (is_run(plan->folders[0]) ? report_runs : report_sweep)(plan, error);
    if (is_new && !is_written) {
        rmdir(plan->out);
    }
    return is_written;
}

static void announce(const char *what, const char *folder, const char *name)
{
    if (files_exist(folder, name)) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        fprintf(stderr, "The %s is %s\n", what, path);
    }
}

ExitStatus command_report(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    Settings settings = {0};
    ReportPlan *plan = &settings.plan;
    g_autoptr(GPtrArray) plugins = plugins_load(argc, argv, &error);
    g_autoptr(GHashTable) given =
        plugins != NULL ? options_parse(&SYNTAX, &argc, &argv, &settings, &error) : NULL;
    if (given == NULL) {
        return refuse(error);
    }
    argv[argc] = NULL;
    plan->folders = (const char *const *)argv + 1;
    if (!read_formats(settings.formats, &plan->formats, &error) || !check_folders(plan, &error)) {
        return refuse(error);
    }
    plan->out = plan->out != NULL ? plan->out : plan->folders[0];
    if (!check_out(plan, &error) || !write_report(plan, &error)) {
        return refuse(error);
    }
    g_autofree char *chart = g_strdup_printf("sequence-%u.svg", (unsigned)plan->operation);
    announce("report", plan->out, "report.html");
    announce("replay", plan->out, "replay.html");
    announce("chart", plan->out, chart);
    return STATUS_OK;
}
