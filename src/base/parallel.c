#include "base/parallel.h"

#include <glib.h>
#include <sched.h>

/* GLib's count may include the others. */
uint32_t parallel_processors(void)
{
    cpu_set_t usable;
    return sched_getaffinity(0, sizeof usable, &usable) == 0 ? (uint32_t)CPU_COUNT(&usable)
                                                             : g_get_num_processors();
}

static void *run_job(void *data)
{
    const Job *job = data;
    job->run(job->context);
    return NULL;
}

void parallel_run(Job first, Job second)
{
    GThread *thread = parallel_processors() > 1 && g_getenv(ONE_THREAD_VARIABLE) == NULL
                          ? g_thread_try_new("second", run_job, &second, NULL)
                          : NULL;
    run_job(&first);
    if (thread != NULL) {
        g_thread_join(thread);
    } else {
        run_job(&second);
    }
}
