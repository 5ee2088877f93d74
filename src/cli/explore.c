#include "base/parse.h"
#include "base/process.h"
#include "base/progress.h"
#include "base/text.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/plugins.h"
#include "explore/shrink.h"
#include "explore/workload.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    /* Of processor time, for one schedule. They take milliseconds, and longer under valgrind. */
    MOST_SECONDS_OF_A_RUN = 10,
    SIGNAL_STACK_BYTES = 1 << 16,
};

/* How far the hunt has come. The process that shrinks reads it once the hunter has ended or died.
 */
typedef struct {
    uint64_t done;
    bool is_drawing;
    bool has_passed;
} Hunt;

typedef struct {
    const Protocol *protocol;
    GString *command; /* Its start, with the plug-in. */
    uint64_t schedules;
    uint64_t seed;
    gboolean logs_messages;
    gboolean has_faults;
    char *save_path;
    char *replay_path;
    Schedule *replayed;
    Hunt *hunt;
} Exploration;

static void exploration_clear(Exploration *exploration)
{
    g_string_free(exploration->command, TRUE);
    g_free(exploration->save_path);
    g_free(exploration->replay_path);
    g_clear_pointer(&exploration->replayed, schedule_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Exploration, exploration_clear)

/* A hunt may take hours, so this is known before it. */
static bool check_save_path(const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    if (g_file_test(path, G_FILE_TEST_IS_DIR)) {
        return fail(error, "--save '%s' is a folder; name a file", path);
    }
    return access(g_file_test(path, G_FILE_TEST_EXISTS) ? path : folder, W_OK) == 0 ||
           fail(error, "--save cannot write '%s': %s", path, g_strerror(errno));
}

static bool read_replayed(Exploration *exploration, bool names_protocol, GError **error)
{
    const char *path = exploration->replay_path;
    g_autofree char *text = text_read(path, error);
    exploration->replayed = text != NULL ? schedule_parse(path, text, registry_find, error) : NULL;
    if (exploration->replayed == NULL) {
        return false;
    }
    const Protocol *named = exploration->protocol;
    exploration->protocol = exploration->replayed->protocol;
    return !names_protocol || named == exploration->protocol ||
           fail(error, "%s is a schedule of %s, not of %s; change its line 'protocol'", path,
                exploration->protocol->name, named->name);
}

static bool refuse_empty(const char *option, const char *path, GError **error)
{
    return path == NULL || *path != '\0' ||
           fail(error, "%s is empty; write %s FILE", option, option);
}

static bool parse_exploration(int argc, char **argv, const GPtrArray *plugins,
                              Exploration *exploration, GError **error)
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
        {"schedules", 0, 0, G_OPTION_ARG_FILENAME, &schedules,
         "How many to try (default 1000; 1 with --replay)", "N"},
        {"seed", 0, 0, G_OPTION_ARG_FILENAME, &seed,
         "That of the first; the next add one (default 1)", "S"},
        {"faults", 0, 0, G_OPTION_ARG_NONE, &exploration->has_faults,
         "Inject crashes, losses, duplicates, partitions and rejoins", NULL},
        {"verbose", 0, 0, G_OPTION_ARG_NONE, &exploration->logs_messages,
         "Log the schedule and every message on standard output", NULL},
        {"save", 0, 0, G_OPTION_ARG_FILENAME, &exploration->save_path,
         "On a failure, write the smallest schedule found that still fails", "FILE"},
        {"replay", 0, 0, G_OPTION_ARG_FILENAME, &exploration->replay_path,
         "Run that schedule; further --schedules are the same with other seeds", "FILE"},
        {0}};
    if (!arguments_parse("explore",
                         "Runs a protocol in memory, under random options, workloads and message "
                         "orders, checks each outcome, and shrinks a schedule that fails.",
                         entries, 0, &argc, &argv, error)) {
        return false;
    }
    const char *usual_count = exploration->replay_path != NULL ? "1" : "1000";
    if (!parse_integer("--schedules", schedules != NULL ? schedules : usual_count, 1, UINT32_MAX,
                       &exploration->schedules, error) ||
        !parse_integer("--seed", seed != NULL ? seed : "1", 0, UINT64_MAX, &exploration->seed,
                       error) ||
        !refuse_empty("--plugin", plugin, error) ||
        !refuse_empty("--save", exploration->save_path, error) ||
        !refuse_empty("--replay", exploration->replay_path, error) ||
        (exploration->save_path != NULL && !check_save_path(exploration->save_path, error))) {
        return false;
    }
    if (plugin != NULL) {
        process_append_word(exploration->command, "--plugin");
        process_append_word(exploration->command, plugin);
    }
    exploration->protocol =
        protocol != NULL ? registry_find(protocol, error) : plugins_default_overlay(plugins);
    if (exploration->protocol == NULL ||
        (exploration->replay_path != NULL &&
         !read_replayed(exploration, protocol != NULL || plugin != NULL, error))) {
        return false;
    }
    if (exploration->has_faults && exploration->protocol->waits_forever &&
        exploration->protocol->period == NULL && !exploration->protocol->is_static) {
        return fail(error, "the %s overlay repairs nothing; explore it without --faults",
                    exploration->protocol->name);
    }
    return !exploration->protocol->is_static || exploration->protocol->draw_workload != NULL ||
           fail(error, "the %s overlay has no workload to explore; choose another --protocol",
                exploration->protocol->name);
}

/* A file runs with its own seed first. */
static uint64_t nth_seed(const Exploration *exploration, uint64_t done)
{
    if (exploration->replayed == NULL) {
        return exploration->seed + done;
    }
    return done == 0 ? exploration->replayed->seed : exploration->seed + done - 1;
}

static Schedule *nth_schedule(const Exploration *exploration, uint64_t done)
{
    const uint64_t seed = nth_seed(exploration, done);
    if (exploration->replayed == NULL) {
        return workload_draw(exploration->protocol, seed, exploration->has_faults);
    }
    Schedule *schedule = schedule_copy(exploration->replayed);
    schedule->seed = seed;
    return schedule;
}

/* Printed last on a failure. Without a child it is ready before each run, which may abort. */
static char advice[3 * PATH_MAX];

static void advise(const Exploration *exploration, const char *saved_path)
{
    const uint64_t done = exploration->hunt->done;
    const uint64_t seed = nth_seed(exploration, done);
    g_autoptr(GString) command = g_string_new(exploration->command->str);
    if (saved_path != NULL || exploration->replayed != NULL) {
        process_append_word(command, "--replay");
        process_append_word(command, saved_path != NULL ? saved_path : exploration->replay_path);
        if (saved_path == NULL && done > 0) {
            g_string_append_printf(command, " --seed %" PRIu64 " --schedules 2", seed);
        }
    } else {
        g_string_append_printf(command, " --protocol %s%s --seed %" PRIu64 " --schedules 1",
                               exploration->protocol->name,
                               exploration->has_faults ? " --faults" : "", seed);
    }
    snprintf(advice, sizeof advice,
             "The schedule with seed %" PRIu64 " failed. Replay %s, with its messages, by:\n"
             "  %s --verbose\n",
             seed, saved_path != NULL ? "the short one" : "it", command->str);
}

static void say(const char *text)
{
    const ssize_t written = write(STDERR_FILENO, text, strlen(text));
    (void)written;
}

static void on_fatal_signal(int signal_number)
{
    if (signal_number != SIGABRT) {
        say(signal_number == SIGVTALRM ? "The run does not end.\n" : "The program crashed.\n");
    }
    say(advice);
    _exit(STATUS_BROKEN);
}

/* On a stack of their own, since the crash may be an endless recursion. */
static void catch_fatal_signals(void)
{
    static char stack[SIGNAL_STACK_BYTES];
    static const int signals[] = {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGVTALRM};
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++) {
        sigaction(signals[i],
                  &(struct sigaction){.sa_handler = on_fatal_signal, .sa_flags = SA_ONSTACK}, NULL);
    }
}

/* A log or a replay stays in one process, for a debugger, unless it is to be shrunk. */
static bool shrinks(const Exploration *exploration)
{
    return exploration->save_path != NULL ||
           (!exploration->logs_messages && exploration->replayed == NULL);
}

static void hunt_for_failure(void *context)
{
    const Exploration *exploration = context;
    Hunt *hunt = exploration->hunt;
    catch_fatal_signals();
    Progress progress = progress_start("schedules");
    uint64_t messages = 0;
    for (; hunt->done < exploration->schedules; hunt->done++) {
        progress_update(&progress, hunt->done, exploration->schedules);
        if (!shrinks(exploration)) {
            advise(exploration, NULL);
        }
        isolation_limit_seconds(MOST_SECONDS_OF_A_RUN);
        hunt->is_drawing = true;
        g_autoptr(Schedule) schedule = nth_schedule(exploration, hunt->done);
        hunt->is_drawing = false;
        g_auto(Verdict) verdict = {0};
        RunProgress run;
        explore_run(schedule, exploration->logs_messages ? stdout : NULL, &run, &verdict);
        isolation_limit_seconds(0);
        messages += run.messages;
        if (verdict.fault_count > 0) {
            fputs("\nFaults:\n", stderr);
            verdict_print(&verdict);
            return;
        }
    }
    progress_end(&progress);
    fprintf(stderr, "%s: %" PRIu64 " schedule%s passed, with %" PRIu64 " message%s in all\n",
            exploration->protocol->name, hunt->done, plural(hunt->done), messages,
            plural(messages));
    hunt->has_passed = true;
}

static bool save(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    const bool is_written = file != NULL && fputs(text, file) >= 0;
    if (file == NULL || fclose(file) != 0 || !is_written) {
        warn_user("--save cannot write '%s': %s", path, g_strerror(errno));
        return false;
    }
    return true;
}

/* Returns whether it is now in the file of --save. */
static bool shrink_and_show(const Exploration *exploration)
{
    g_autoptr(Schedule) failed = nth_schedule(exploration, exploration->hunt->done);
    g_autofree char *failure = NULL;
    g_autoptr(Schedule) shrunk = shrink_schedule(failed, &failure);
    if (shrunk == NULL) {
        warn_user("the schedule passes when it runs alone; does the overlay keep a global "
                  "variable, or read memory that it has not written?");
    }
    g_autofree char *comment =
        g_utf8_make_valid(shrunk != NULL ? failure : "It failed only after other schedules", -1);
    g_autofree char *steps = schedule_format(shrunk != NULL ? shrunk : failed);
    g_autofree char *text = g_strdup_printf("# %s\n%s", g_strdelimit(comment, "\r\n", ' '), steps);
    if (shrunk != NULL) {
        fprintf(stderr, "\nThe smallest schedule found that fails in that way:\n%s\n", text);
    }
    return exploration->save_path != NULL && save(exploration->save_path, text);
}

ExitStatus command_explore(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) plugins = plugins_load_one(argc, argv, &error);
    g_auto(Exploration) exploration = {.command = g_string_new("ringtree explore"),
                                       .hunt = isolation_share(sizeof(Hunt))};
    if (plugins == NULL || !parse_exploration(argc, argv, plugins, &exploration, &error)) {
        return refuse(error);
    }
    if (shrinks(&exploration)) {
        isolation_run(hunt_for_failure, &exploration);
    } else {
        hunt_for_failure(&exploration);
    }
    if (exploration.hunt->has_passed) {
        return STATUS_OK;
    }
    const bool is_saved =
        shrinks(&exploration) && !exploration.hunt->is_drawing && shrink_and_show(&exploration);
    advise(&exploration, is_saved ? exploration.save_path : NULL);
    fputs(advice, stderr);
    return STATUS_BROKEN;
}
