#include "net/delay/processor.h"

#include <simgrid/host.h>

static void end_first_job(void *data);

static void catch_up(Processor *processor)
{
    const double now = *processor->cpu->now;
    processor->given_flops += processor->flops_per_second * (now - processor->updated_seconds);
    processor->updated_seconds = now;
}

static bool share_out(Processor *processor)
{
    EventQueue *event_queue = processor->cpu->event_queue;
    if (processor->next_end != NULL) {
        event_queue_cancel(event_queue, g_steal_pointer(&processor->next_end));
    }
    if (processor->jobs.head == NULL) {
        processor->given_flops = 0;
        processor->flops_per_second = 0;
        return true;
    }
    const_sg_host_t host = processor->host;
    processor->flops_per_second =
        sg_host_get_speed(host) * sg_host_get_available_speed(host) *
        MIN(1.0, (double)sg_host_core_count(host) / processor->jobs.length);
    if (processor->flops_per_second <= 0) {
        return false;
    }
    const double flops =
        ((const Computation *)processor->jobs.head)->last_flops - processor->given_flops;
    const double end = processor->updated_seconds + MAX(flops, 0) / processor->flops_per_second;
    processor->next_end = event_queue_add(event_queue, end, end_first_job, processor);
    return true;
}

static void end_first_job(void *data)
{
    Processor *processor = data;
    processor->next_end = NULL;
    catch_up(processor);
    void *finished = g_queue_pop_head_link(&processor->jobs)->data;
    share_out(processor);
    processor->cpu->finish(finished);
}

bool processor_start(Processor *processor, Computation *job)
{
    catch_up(processor);
    job->last_flops = processor->given_flops + processor->cpu->job_flops;
    g_queue_push_tail_link(&processor->jobs, &job->link);
    return share_out(processor);
}

bool processor_follow_speed(Processor *processor)
{
    catch_up(processor);
    return share_out(processor);
}

void processor_stop(Processor *processor)
{
    while (processor->jobs.head != NULL) {
        g_queue_pop_head_link(&processor->jobs);
    }
    share_out(processor);
}
