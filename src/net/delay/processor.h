/* A host's cores without SimGrid's actors. As there, jobs that run at once get equal shares. */
#pragma once

#include "sim/event_queue.h"

#include <simgrid/forward.h>

/* What all the processors of a run share. All jobs have one size. */
typedef struct {
    EventQueue *event_queue;
    const double *now;
    double job_flops;
    EventAction finish; /* Gets the job's data. */
} CpuConfig;

typedef struct {
    GList link; /* The owner sets its data. */
    double last_flops;
} Computation;

/* Set the first two fields, and leave the rest zero. */
typedef struct {
    const CpuConfig *cpu;
    const_sg_host_t host;
    GQueue jobs;             /* Computation, the first to end first. */
    double given_flops;      /* To a job that had run since the processor was last idle. */
    double flops_per_second; /* For each job. */
    double updated_seconds;
    Event *next_end;
} Processor;

/* These two return false if there is work to do and the host has no speed. */
bool processor_start(Processor *processor, Computation *job);
bool processor_follow_speed(Processor *processor);

/* Forgets its jobs. */
void processor_stop(Processor *processor);
