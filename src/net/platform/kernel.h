/* What SimGrid's C interface lacks for driving a simulation: hooks, alarms and exceptions. */
#pragma once

#include <glib.h>
#include <simgrid/forward.h>
#include <stdbool.h>

G_BEGIN_DECLS

typedef void (*KernelCall)(void *context);

/* The kernel calls these between actors, so they cost no context switch. */
typedef struct {
    void *context;
    void (*power_change)(void *context, const_sg_host_t host);
    void (*speed_change)(void *context, const_sg_host_t host);
    KernelCall alarm;
    /* Optional. It first hears of the links that are off already. */
    void (*link_change)(void *context, const_sg_link_t link, bool is_on);
} KernelHooks;

void kernel_hook(const KernelHooks *given);

/* There is one alarm. It moves to this time unless it is set for earlier. */
void kernel_set_alarm(double time);
/* Apart from the alarm, and for good. */
void kernel_call_at(double time, KernelCall call, void *context);

/* Returns when nothing more can happen. Plugins and traces have then closed; actors still wait. */
void kernel_run(void);
/* Makes kernel_run return before time moves on. From the kernel, it does not return. */
void kernel_stop(void);
/* Runs the body. Returns NULL, or the text of the exception that it threw, to be g_free'd. */
char *kernel_guard(KernelCall body, void *context);

/* Runs the body in the kernel, where none of its calls to SimGrid lets another actor in. */
void kernel_atomically(KernelCall body, void *context);
/* Unlike sg_mailbox_set_receiver, works for any actor. NULL undoes it. */
void kernel_set_receiver(sg_mailbox_t mailbox, sg_actor_t actor);

G_END_DECLS
