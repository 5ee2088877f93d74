#include "base/parallel.h"

#include <glib.h>
#include <sched.h>
#include <stdatomic.h>

/* GLib's count may include the others. */
uint32_t parallel_processors(void)
{
    cpu_set_t usable;
    return sched_getaffinity(0, sizeof usable, &usable) == 0 ? (uint32_t)CPU_COUNT(&usable)
                                                             : g_get_num_processors();
}

typedef struct {
    const Job *jobs;
    uint32_t count;
    atomic_uint taken;
} Batch;

static void *take_jobs(void *data)
{
    Batch *batch = data;
    for (uint32_t next = batch->taken++; next < batch->count; next = batch->taken++) {
        batch->jobs[next].run(batch->jobs[next].context);
    }
    return NULL;
}

void parallel_run_all(const Job *jobs, uint32_t count)
{
    Batch batch = {jobs, count, 1};
    GThread *thread = parallel_processors() > 1 && g_getenv(ONE_THREAD_VARIABLE) == NULL
                          ? g_thread_try_new("second", take_jobs, &batch, NULL)
                          : NULL;
    jobs[0].run(jobs[0].context);
    take_jobs(&batch);
    if (thread != NULL) {
        g_thread_join(thread);
    }
}

void parallel_run(Job first, Job second)
{
    parallel_run_all((const Job[]){first, second}, 2);
}
