/* The second core. Handlers never use it: it serves reading, checking and writing. */
#pragma once

#include <stdint.h>

/* Set for the runs of a sweep, which has given each core a run already. */
#define ONE_THREAD_VARIABLE "RINGTREE_ONE_THREAD"

/* Those that taskset or a batch system lets this process use. */
uint32_t parallel_processors(void);

typedef struct {
    void (*run)(void *context);
    void *context;
} Job;

/* Runs both to their end: at once if there is a core to spare, and else in this order. */
void parallel_run(Job first, Job second);
/* The same for several: each thread takes the next. The first runs on the caller's. */
void parallel_run_all(const Job *jobs, uint32_t count);
