#include "explore/shrink.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    FAILURE_BYTES = 400,
    TRIAL_SECONDS = 10,
    /* Where the failure is an endless loop, every step forward takes this long. */
    HANGING_TRIAL_SECONDS = 1,
    /* Work is counted in messages, so that the result is the same on every machine. */
    MOST_WORK = 20000000,
    WORK_OF_A_RUN = 200,
    WORK_OF_A_CHILD = 2000,
    WORK_OF_A_HANG = 500000,
    /* Other orders of messages are tried once no step fails in the same one. */
    ORDERS_FACTOR = 8,
    MOST_ORDERS = 64,
};

void *isolation_share(size_t size)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) {
        g_error("cannot share memory: %s", g_strerror(errno));
    }
    return memory;
}

int isolation_run(void (*work)(void *context), void *context)
{
    fflush(NULL);
    signal(SIGCHLD, SIG_DFL); /* If it were ignored, there would be no status. */
    const pid_t child = fork();
    if (child < 0) {
        g_error("cannot start a process: %s", g_strerror(errno));
    }
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        work(context);
        fflush(NULL);
        _exit(0);
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return status;
}

void isolation_limit_seconds(int seconds)
{
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = seconds}, NULL);
}

/* What a child leaves behind, even if it dies. */
typedef struct {
    uint64_t seed;
    uint64_t work; /* Of its earlier runs. */
    RunProgress progress;
    bool has_returned;
    char failure[FAILURE_BYTES];
} Trial;

typedef struct {
    Schedule *best;
    Victim victims[MOST_INJECTIONS]; /* In its run. */
    char *failure;                   /* NULL before the first trial. */
    bool hangs;
    uint32_t orders;
    uint64_t work;
    const Schedule *candidate;
    Trial *trial;
    int errors; /* A file for what the child says. */
} Shrinker;

/* Ids, times and shapes change as a schedule shrinks, so only the letters count. */
static bool is_same_failure(const char *wanted, const char *found)
{
    while (wanted != NULL && (*wanted != '\0' || *found != '\0')) {
        if (*wanted != '\0' && !g_ascii_isalpha(*wanted)) {
            wanted++;
        } else if (*found != '\0' && !g_ascii_isalpha(*found)) {
            found++;
        } else if (*wanted++ != *found++) {
            return false;
        }
    }
    return true;
}

static void run_orders(void *context)
{
    const Shrinker *shrinker = context;
    Trial *trial = shrinker->trial;
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
    dup2(shrinker->errors, STDERR_FILENO);
    Schedule schedule = *shrinker->candidate;
    for (uint32_t i = 0; i < shrinker->orders && trial->failure[0] == '\0' &&
                         shrinker->work + trial->work < MOST_WORK;
         i++, schedule.seed++) {
        g_auto(Verdict) verdict = {0};
        trial->work += WORK_OF_A_RUN + trial->progress.messages;
        trial->seed = schedule.seed;
        isolation_limit_seconds(shrinker->hangs ? HANGING_TRIAL_SECONDS : TRIAL_SECONDS);
        explore_run(&schedule, NULL, &trial->progress, &verdict);
        for (guint j = verdict.faults != NULL ? verdict.faults->len : 0; j-- > 0;) {
            char fault[FAILURE_BYTES];
            g_strlcpy(fault, verdict.faults->pdata[j], sizeof fault);
            if (is_same_failure(shrinker->failure, fault)) {
                memcpy(trial->failure, fault, sizeof fault);
            }
        }
    }
    trial->has_returned = true;
}

/* A failed assertion names itself in the last line before the abort. */
static char *describe_death(int status, int errors)
{
    if (!WIFSIGNALED(status)) {
        return g_strdup("a handler ended the program");
    }
    if (WTERMSIG(status) == SIGVTALRM) {
        return g_strdup("the run does not end");
    }
    char tail[FAILURE_BYTES] = "";
    const off_t from = MAX(0, lseek(errors, 0, SEEK_END) - (off_t)sizeof tail + 1);
    if (WTERMSIG(status) != SIGABRT || pread(errors, tail, sizeof tail - 1, from) <= 0) {
        return g_strdup(g_strsignal(WTERMSIG(status)));
    }
    const char *last_line = strrchr(g_strchomp(tail), '\n');
    return g_strdup(last_line != NULL ? last_line + 1 : tail);
}

/* Takes the candidate, and makes it the best if it fails in the same way. */
static bool try_candidate(Shrinker *shrinker, Schedule *candidate)
{
    Trial *trial = shrinker->trial;
    *trial = (Trial){0};
    shrinker->candidate = candidate;
    shrinker->errors = memfd_create("errors", 0);
    const int status = isolation_run(run_orders, shrinker);
    g_autofree char *failure =
        trial->has_returned ? g_strdup(trial->failure) : describe_death(status, shrinker->errors);
    close(shrinker->errors);
    const bool has_hung = WIFSIGNALED(status) && WTERMSIG(status) == SIGVTALRM;
    shrinker->work += WORK_OF_A_CHILD + trial->work + trial->progress.messages +
                      (uint64_t)has_hung * WORK_OF_A_HANG * (shrinker->hangs ? 1 : TRIAL_SECONDS);
    if (*failure == '\0' || !is_same_failure(shrinker->failure, failure)) {
        schedule_free(candidate);
        return false;
    }
    g_clear_pointer(&shrinker->best, schedule_free);
    g_free(shrinker->failure);
    shrinker->best = candidate;
    shrinker->best->seed = trial->seed;
    shrinker->failure = g_steal_pointer(&failure);
    shrinker->hangs = has_hung;
    memcpy(shrinker->victims, trial->progress.victims, sizeof shrinker->victims);
    return true;
}

/* Each edit makes one node, event or injection simpler. It returns false if that is simple already.
 */
typedef struct {
    Schedule *schedule;
    uint32_t index;
    const Victim *victims;
    double scale; /* Times are rounded to multiples of its inverse. */
} Edit;

/* Those who joined through it take its contact, or a founder. The last founder gets a successor. */
static bool drop_node(const Edit *edit)
{
    Schedule *schedule = edit->schedule;
    GArray *nodes = schedule->scenario->nodes;
    const NodeSpec dropped = *schedule_node(schedule, edit->index);
    if (nodes->len == 1) {
        return false;
    }
    g_array_remove_index(nodes, edit->index);
    NodeId contact = dropped.contact;
    if (dropped.is_founder) {
        NodeSpec *heir = schedule_node(schedule, 0);
        for (uint32_t i = 1; i < nodes->len && !heir->is_founder; i++) {
            NodeSpec *node = schedule_node(schedule, i);
            heir = node->is_founder || node->start < heir->start ? node : heir;
        }
        heir->is_founder = true;
        heir->start = 0;
        contact = heir->id;
    }
    for (uint32_t i = 0; i < nodes->len; i++) {
        NodeSpec *node = schedule_node(schedule, i);
        node->contact = node->contact == dropped.id ? contact : node->contact;
    }
    for (uint32_t i = schedule->scenario->events->len; i-- > 0;) {
        if (schedule_event(schedule, i)->node == dropped.id) {
            g_array_remove_index(schedule->scenario->events, i);
        }
    }
    return true;
}

static bool make_founder(const Edit *edit)
{
    NodeSpec *node = schedule_node(edit->schedule, edit->index);
    if (node->is_founder || edit->schedule->protocol->has_one_founder) {
        return false;
    }
    node->is_founder = true;
    node->start = 0;
    return true;
}

static bool drop_departure(const Edit *edit)
{
    NodeSpec *node = schedule_node(edit->schedule, edit->index);
    const bool leaves = node->deadline < NO_DEADLINE;
    node->deadline = NO_DEADLINE;
    return leaves;
}

static bool drop_event(const Edit *edit)
{
    g_array_remove_index(edit->schedule->scenario->events, edit->index);
    return true;
}

static bool drop_injection(const Edit *edit)
{
    g_array_remove_index(edit->schedule->injections, edit->index);
    return true;
}

/* A plain crash of the same node is easier to read, and stays with it as other messages go. */
static bool name_victim(const Edit *edit)
{
    const Victim *victim = &edit->victims[edit->index];
    const Injection *injection = schedule_injection(edit->schedule, edit->index);
    if (!victim->has_struck) {
        return false;
    }
    const EventSpec events[] = {{victim->time, victim->node, .kind = KIND_CRASH},
                                {MIN(victim->time + injection->down_seconds, injection->end),
                                 victim->node, .kind = KIND_REJOIN}};
    g_array_append_vals(edit->schedule->scenario->events, events,
                        isfinite(injection->down_seconds) ? 2 : 1);
    return drop_injection(edit);
}

static bool drop_rejoin(const Edit *edit)
{
    Injection *injection = schedule_injection(edit->schedule, edit->index);
    const bool rejoins =
        injection->kind >= INJECT_SENDER_CRASH && isfinite(injection->down_seconds);
    injection->down_seconds = INFINITY;
    return rejoins;
}

static bool round_time(const Edit *edit, double *seconds)
{
    const double exact = *seconds;
    *seconds = exact < NO_DEADLINE ? round(exact * edit->scale) / edit->scale : exact;
    return *seconds != exact;
}

static bool round_node(const Edit *edit)
{
    NodeSpec *node = schedule_node(edit->schedule, edit->index);
    const bool has_moved = round_time(edit, &node->start);
    return round_time(edit, &node->deadline) || has_moved;
}

static bool round_event(const Edit *edit)
{
    return round_time(edit, &schedule_event(edit->schedule, edit->index)->time);
}

static bool round_injection(const Edit *edit)
{
    Injection *injection = schedule_injection(edit->schedule, edit->index);
    bool has_moved = round_time(edit, &injection->start);
    has_moved |= round_time(edit, &injection->end);
    return round_time(edit, &injection->down_seconds) || has_moved;
}

static bool lower_horizon(const Edit *edit)
{
    Scenario *scenario = edit->schedule->scenario;
    const double before = scenario->horizon;
    scenario->horizon = MIN(before, floor(schedule_last_seconds(edit->schedule)) + 1);
    return scenario->horizon < before;
}

/* A partition without an end would fail in any overlay, and hide the cause that is sought. */
static void restore_rules(Schedule *schedule)
{
    Scenario *scenario = schedule->scenario;
    schedule_sort(schedule);
    IdList reconnected = {0};
    for (uint32_t i = scenario->events->len; i-- > 0;) {
        const EventSpec *event = schedule_event(schedule, i);
        if (event->kind == KIND_RECONNECT) {
            ids_append(&reconnected, event->node);
        } else if (event->kind == KIND_DISCONNECT && !ids_contain(&reconnected, event->node)) {
            g_array_remove_index(scenario->events, i);
        }
    }
    ids_clear(&reconnected);
    scenario->horizon = MAX(scenario->horizon, schedule_last_seconds(schedule));
}

typedef enum {
    PART_NODES,
    PART_EVENTS,
    PART_INJECTIONS,
    PART_WHOLE,
} Part;

typedef struct {
    Part part;
    bool (*apply)(const Edit *edit);
} Pass;

static uint32_t size_of(const Schedule *schedule, Part part)
{
    const uint32_t sizes[] = {schedule->scenario->nodes->len, schedule->scenario->events->len,
                              schedule->injections->len, 1};
    return sizes[part];
}

/*
 * Delta debugging: edits all, then each half, each quarter and so on. It goes from the end, so that
 * what is dropped does not move what is still to come.
 */
static bool run_pass(Shrinker *shrinker, Pass pass, double scale)
{
    bool has_shrunk = false;
    for (uint32_t span = size_of(shrinker->best, pass.part); span > 0;
         span = span > 1 ? (span + 1) / 2 : 0) {
        for (uint32_t end = size_of(shrinker->best, pass.part);
             end > 0 && shrinker->work < MOST_WORK;) {
            const uint32_t first = end > span ? end - span : 0;
            Edit edit = {schedule_copy(shrinker->best), end, shrinker->victims, scale};
            bool has_changed = false;
            while (edit.index-- > first) {
                has_changed |= pass.apply(&edit);
            }
            if (has_changed) {
                restore_rules(edit.schedule);
                has_shrunk |= try_candidate(shrinker, edit.schedule);
            } else {
                schedule_free(edit.schedule);
            }
            end = MIN(first, size_of(shrinker->best, pass.part));
        }
    }
    return has_shrunk;
}

static bool drop_steps(Shrinker *shrinker)
{
    static const Pass passes[] = {
        {PART_INJECTIONS, drop_injection}, {PART_INJECTIONS, name_victim},
        {PART_EVENTS, drop_event},         {PART_WHOLE, lower_horizon},
        {PART_NODES, drop_node},           {PART_NODES, drop_departure},
        {PART_NODES, make_founder},        {PART_INJECTIONS, drop_rejoin}};
    bool has_shrunk = false;
    for (size_t i = 0; i < G_N_ELEMENTS(passes); i++) {
        has_shrunk |= run_pass(shrinker, passes[i], 0);
    }
    return has_shrunk;
}

static void round_times(Shrinker *shrinker)
{
    static const double scales[] = {1e6, 1e3, 1e2, 10, 1};
    static const Pass passes[] = {
        {PART_NODES, round_node}, {PART_EVENTS, round_event}, {PART_INJECTIONS, round_injection}};
    for (size_t i = 0; i < G_N_ELEMENTS(scales) * G_N_ELEMENTS(passes); i++) {
        run_pass(shrinker, passes[i % G_N_ELEMENTS(passes)], scales[i / G_N_ELEMENTS(passes)]);
    }
}

Schedule *shrink_schedule(const Schedule *schedule, char **failure)
{
    Shrinker shrinker = {.orders = 1, .trial = isolation_share(sizeof(Trial))};
    if (!try_candidate(&shrinker, schedule_copy(schedule))) {
        return NULL;
    }
    while (shrinker.orders <= MOST_ORDERS && shrinker.work < MOST_WORK) {
        shrinker.orders = drop_steps(&shrinker) ? 1 : shrinker.orders * ORDERS_FACTOR;
    }
    /* Even a search that ran out of work should end in a text that can be read. */
    shrinker.work = MIN(shrinker.work, (uint64_t)MOST_WORK / 4 * 3);
    shrinker.orders = ORDERS_FACTOR;
    round_times(&shrinker);
    *failure = shrinker.failure;
    return shrinker.best;
}
