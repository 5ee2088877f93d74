#include "base/process.h"

#include "base/parallel.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>

const char *process_program(void)
{
    static char *path;
    if (path == NULL) {
        path = g_file_read_link("/proc/self/exe", NULL);
    }
    return path != NULL ? path : "ringtree";
}

static void die_with_parent(G_GNUC_UNUSED void *context)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

bool process_start(const Launch *launch, GPid *child, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, launch->program);
    for (const char *const *argument = launch->arguments; *argument != NULL; argument++) {
        g_strv_builder_add(builder, *argument);
    }
    g_auto(GStrv) command = g_strv_builder_end(builder);
    /* Descriptors stay open so that a run's lock lasts as long as any process that works on it. */
    const GSpawnFlags flags =
        G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_LEAVE_DESCRIPTORS_OPEN;
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), ONE_THREAD_VARIABLE, "1", TRUE);
    g_autoptr(GError) cause = NULL;
    return g_spawn_async_with_fds(launch->folder, command, environment, flags, die_with_parent,
                                  NULL, child, -1,
                                  launch->output != NULL ? fileno(launch->output) : -1,
                                  launch->errors != NULL ? fileno(launch->errors) : -1, &cause) ||
           fail(error, "%s cannot be started: %s", launch->program, cause->message);
}

bool process_run(const Launch *launch, int *status, GError **error)
{
    GPid child = 0;
    if (!process_start(launch, &child, error)) {
        return false;
    }
    return waitpid(child, status, 0) == child ||
           fail(error, "%s was lost: %s", launch->program, g_strerror(errno));
}

void process_append_word(GString *command, const char *word)
{
    static const char PLAIN[] = G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "-_=+.,:/@%";
    const bool is_plain = word[0] != '\0' && word[strspn(word, PLAIN)] == '\0';
    g_autofree char *quoted = is_plain ? g_strdup(word) : g_shell_quote(word);
    g_string_append_printf(command, " %s", quoted);
}
