#include "base/parse.h"
#include "base/process.h"
#include "base/progress.h"
#include "base/text.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/plugins.h"
#include "explore/explorer.h"

#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const GPtrArray *plugins;
    const Protocol *overlay;
    GString *command; /* That repeats it, but for the seeds. */
    uint64_t schedules;
    uint64_t seed;
    gboolean logs_messages;
    gboolean has_faults;
} Exploration;

/* Ready before each schedule, so that a failed assertion can still print it. */
static char replay_advice[2 * PATH_MAX];

static void on_fatal_signal(G_GNUC_UNUSED int signal_number)
{
    const ssize_t written = write(STDERR_FILENO, replay_advice, strlen(replay_advice));
    (void)written;
    _exit(STATUS_BROKEN);
}

static bool parse_exploration(int argc, char **argv, Exploration *exploration, GError **error)
{
    g_autofree char *protocol = NULL;
    g_autofree char *plugin = NULL;
    g_autofree char *schedules = NULL;
    g_autofree char *seed = NULL;
    const GOptionEntry entries[] = {
        {"protocol", 0, 0, G_OPTION_ARG_FILENAME, &protocol, "The overlay to try (default dst)",
         "NAME"},
        {"plugin", 0, 0, G_OPTION_ARG_FILENAME, &plugin,
         "Load an overlay from a shared library, and make it the default", "FILE"},
        {"schedules", 0, 0, G_OPTION_ARG_FILENAME, &schedules, "How many to try (default 1000)",
         "N"},
        {"seed", 0, 0, G_OPTION_ARG_FILENAME, &seed,
         "That of the first; the next add one (default 1)", "S"},
        {"faults", 0, 0, G_OPTION_ARG_NONE, &exploration->has_faults,
         "Inject crashes, losses, duplicates, partitions and rejoins", NULL},
        {"verbose", 0, 0, G_OPTION_ARG_NONE, &exploration->logs_messages,
         "Log the workload and every message on standard output", NULL},
        {0}};
    if (!arguments_parse("explore",
                         "Runs a protocol in memory, under random options, workloads and message "
                         "orders, and checks each outcome.",
                         entries, 0, &argc, &argv, error) ||
        !parse_integer("--schedules", schedules != NULL ? schedules : "1000", 1, UINT32_MAX,
                       &exploration->schedules, error) ||
        !parse_integer("--seed", seed != NULL ? seed : "1", 0, UINT64_MAX, &exploration->seed,
                       error)) {
        return false;
    }
    if (plugin != NULL && *plugin == '\0') {
        return fail(error, "--plugin is empty; write --plugin FILE");
    }
    if (plugin != NULL) {
        process_append_word(exploration->command, "--plugin");
        process_append_word(exploration->command, plugin);
    }
    exploration->overlay = protocol != NULL ? registry_find(protocol, error)
                                            : plugins_default_overlay(exploration->plugins);
    return exploration->overlay != NULL &&
           (!exploration->overlay->is_static || exploration->overlay->draw_workload != NULL ||
            fail(error, "the %s overlay has no workload to explore; choose another --protocol",
                 exploration->overlay->name));
}

static bool try_schedule(const Exploration *exploration, uint64_t seed, uint64_t *messages)
{
    snprintf(replay_advice, sizeof replay_advice,
             "The schedule with seed %" PRIu64 " failed. Replay it, with its messages, by:\n"
             "  %s --protocol %s%s --seed %" PRIu64 " --schedules 1 --verbose\n",
             seed, exploration->command->str, exploration->overlay->name,
             exploration->has_faults ? " --faults" : "", seed);
    g_auto(Verdict) verdict = {0};
    *messages += (exploration->has_faults ? explore_faulty_schedule : explore_schedule)(
        exploration->overlay, seed, exploration->logs_messages ? stdout : NULL, &verdict);
    if (verdict.fault_count > 0) {
        fputs("\nFaults:\n", stderr);
        verdict_print(&verdict);
        fputs(replay_advice, stderr);
    }
    return verdict.fault_count == 0;
}

ExitStatus command_explore(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) plugins = plugins_load_one(argc, argv, &error);
    g_autoptr(GString) command = g_string_new("ringtree explore");
    Exploration exploration = {plugins, .command = command};
    if (plugins == NULL || !parse_exploration(argc, argv, &exploration, &error)) {
        return refuse(error);
    }
    signal(SIGABRT, on_fatal_signal);
    signal(SIGSEGV, on_fatal_signal);
    signal(SIGFPE, on_fatal_signal);
    Progress progress = progress_start("schedules");
    uint64_t messages = 0;
    for (uint64_t done = 0; done < exploration.schedules; done++) {
        progress_update(&progress, done, exploration.schedules);
        if (!try_schedule(&exploration, exploration.seed + done, &messages)) {
            return STATUS_BROKEN;
        }
    }
    progress_end(&progress);
    fprintf(stderr, "%s: %" PRIu64 " schedule%s passed, with %" PRIu64 " message%s in all\n",
            exploration.overlay->name, exploration.schedules, plural(exploration.schedules),
            messages, plural(messages));
    return STATUS_OK;
}
