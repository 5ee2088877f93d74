#include "sweep/local.h"

#include "base/process.h"

#include <sys/wait.h>

static void start(Sweep *sweep, Run *run, GHashTable *running)
{
    const char *const arguments[] = {"sweep", "--task", run->folder,
                                     sweep->prunes ? "--prune" : NULL, NULL};
    const Launch launch = {.program = process_program(), .arguments = arguments};
    g_autoptr(GError) error = NULL;
    GPid child = 0;
    if (process_start(&launch, &child, &error)) {
        g_hash_table_insert(running, GINT_TO_POINTER(child), run);
    } else {
        sweep_collect(sweep, run, error->message);
    }
}

static void wait_for_one(Sweep *sweep, GHashTable *running)
{
    const pid_t child = wait(NULL);
    g_assert(child > 0);
    Run *run = g_hash_table_lookup(running, GINT_TO_POINTER(child));
    if (g_hash_table_remove(running, GINT_TO_POINTER(child))) {
        sweep_collect(sweep, run, "its process ended without writing an outcome");
    }
}

void local_run(Sweep *sweep, uint32_t jobs)
{
    g_autoptr(GHashTable) running = g_hash_table_new(NULL, NULL);
    guint next = 0;
    while (next < sweep->pending->len || g_hash_table_size(running) > 0) {
        if (next < sweep->pending->len && g_hash_table_size(running) < jobs) {
            start(sweep, sweep->pending->pdata[next++], running);
        } else {
            wait_for_one(sweep, running);
        }
    }
}
