#include "cli/run_supervisor.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

/* In memory that both processes share. */
typedef struct {
    bool has_returned;
    ExitStatus status;
    int code;
    const void *suspect;
    char message[4096];
} Report;

typedef struct {
    GString *partial_line;
    GString *last_words; /* Empty until the child starts to die. */
} Listener;

static Report *own_report;       /* In the child. */
static const void *last_suspect; /* In the parent. */

void supervisor_suspect(const void *object)
{
    own_report->suspect = object;
}

const void *supervisor_last_suspect(void)
{
    return last_suspect;
}

/* A signal that we were told to ignore, as by nohup, stays ignored. */
static sigset_t interruptions(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++) {
        struct sigaction action;
        if (sigaction(numbers[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&set, numbers[i]);
        }
    }
    return set;
}

void supervisor_hold_signals(void)
{
    const sigset_t set = interruptions();
    sigprocmask(SIG_BLOCK, &set, NULL);
    signal(SIGXFSZ, SIG_IGN); /* A file size limit then shows as a failed write. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);
}

void supervisor_release_signals(void)
{
    const sigset_t set = interruptions();
    sigprocmask(SIG_UNBLOCK, &set, NULL);
}

static _Noreturn void be_child(Simulator job, void *context, pid_t parent, int errors,
                               Report *report)
{
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent ||
        dup2(errors, STDERR_FILENO) < 0) {
        _exit(STATUS_REFUSED);
    }
    /* SimGrid catches SIGINT even where it was ignored. */
    sigset_t interrupt;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    sigprocmask(SIG_BLOCK, &interrupt, NULL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});

    own_report = report;
    GError *error = NULL;
    report->status = job(context, &error);
    g_strlcpy(report->message, error != NULL ? error->message : "", sizeof report->message);
    report->code = error != NULL ? error->code : 0;
    report->has_returned = true;
    fflush(NULL);
    _exit(STATUS_OK);
}

static bool announces_death(const char *line)
{
    static const char *const signs[] = {
        "/CRITICAL]",         "/ERROR]",          "terminate called",   "Backtrace",
        "Uncaught exception", "Access violation", "Segmentation fault", "GLib-ERROR",
        "Assertion",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (strstr(line, signs[i]) != NULL) {
            return true;
        }
    }
    return false;
}

static void end_line(Listener *listener)
{
    const char *line = listener->partial_line->str;
    if (listener->last_words->len > 0 || announces_death(line)) {
        g_string_append(listener->last_words, line);
    } else {
        fputs(line, stderr);
    }
    g_string_truncate(listener->partial_line, 0);
}

/* Returns false when an interruption came first. It is not consumed, so it stays pending. */
static bool listen_to_child(int errors, Listener *listener)
{
    const sigset_t set = interruptions();
    struct pollfd sources[] = {{signalfd(-1, &set, 0), POLLIN, 0}, {errors, POLLIN, 0}};
    ssize_t count = 1;
    while (count > 0 && sources[0].revents == 0) {
        if (poll(sources, G_N_ELEMENTS(sources), -1) > 0 && sources[1].revents != 0) {
            char block[4096];
            count = read(errors, block, sizeof block);
            for (ssize_t i = 0; i < count; i++) {
                g_string_append_c(listener->partial_line, block[i]);
                if (block[i] == '\n') {
                    end_line(listener);
                }
            }
        }
    }
    end_line(listener);
    close(sources[0].fd);
    return sources[0].revents == 0;
}

static void explain_death(int status, const char *last_words, GError **error)
{
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL) {
        fail(error, "the simulation was killed, most likely for lack of memory; use fewer hosts or "
                    "nodes, or a larger machine");
        return;
    }
    const char *backtrace = strstr(last_words, "Backtrace");
    g_autofree char *words = backtrace != NULL
                                 ? g_strndup(last_words, (size_t)(backtrace - last_words))
                                 : g_strdup(last_words);
    const char *ending = WIFSIGNALED(status) ? g_strsignal(WTERMSIG(status)) : "early exit";
    fail(error, "%s", *g_strstrip(words) != '\0' ? words : ending);
    (*error)->code = FAILURE_BY_ABORT;
}

static ExitStatus watch_child(pid_t child, int errors, const Report *report, GError **error)
{
    g_autoptr(GString) partial_line = g_string_new(NULL);
    g_autoptr(GString) last_words = g_string_new(NULL);
    const bool is_interrupted = !listen_to_child(errors, &(Listener){partial_line, last_words});
    if (is_interrupted) {
        kill(child, SIGKILL);
    }
    int status = 0;
    waitpid(child, &status, 0);
    if (is_interrupted) {
        fail(error, "interrupted; no result was written, and any earlier one is kept");
    } else if (!report->has_returned) {
        explain_death(status, last_words->str, error);
    } else if (report->status == STATUS_REFUSED) {
        fail(error, "%s", report->message);
        (*error)->code = report->code;
    } else {
        fputs(last_words->str, stderr);
        return report->status;
    }
    return STATUS_REFUSED;
}

static ExitStatus fail_to_start(GError **error)
{
    fail(error, "the simulation cannot start: %s; free some memory or processes",
         g_strerror(errno));
    return STATUS_REFUSED;
}

ExitStatus supervise(Simulator job, void *context, GError **error)
{
    int errors[2];
    Report *report =
        mmap(NULL, sizeof *report, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (report == MAP_FAILED || pipe(errors) != 0) {
        return fail_to_start(error);
    }
    fflush(NULL);
    const pid_t parent = getpid();
    const pid_t child = fork();
    if (child == 0) {
        be_child(job, context, parent, errors[1], report);
    }
    close(errors[1]);
    const ExitStatus status =
        child < 0 ? fail_to_start(error) : watch_child(child, errors[0], report, error);
    close(errors[0]);
    last_suspect = report->suspect;
    munmap(report, sizeof *report);
    return status;
}
