/* The few things that SimGrid's C interface lacks. kernel.cpp is the project's only C++. */
#pragma once

#include <glib.h>
#include <simgrid/forward.h>
#include <stdbool.h>

G_BEGIN_DECLS

/* The kernel calls these between actors, so they cost no context switch. */
typedef struct {
    void *context;
    /* A transfer for which a receive was posted is complete. */
    void (*arrival)(void *context, void *payload);
    void (*power_off)(void *context, const char *host);
    void (*alarm)(void *context);
} KernelHooks;

void kernel_hook(const KernelHooks *hooks);

/* There is one alarm. It moves to this time unless it is set for earlier. */
void kernel_set_alarm(double time);

/* Routes can be asked for once this has returned. */
void kernel_load_platform(const char *path);
/* Returns when nothing more can happen, and leaves waiting actors as they are. */
void kernel_run(void);
/* Runs the body. Returns NULL, or the text of the exception that it threw, to be g_free'd. */
char *kernel_guard(void (*body)(void *context), void *context);

/* Unlike sg_mailbox_set_receiver, works before the actor has run. NULL undoes it. */
void kernel_set_receiver(sg_mailbox_t mailbox, sg_actor_t actor);
/* Whether waiting for a started transfer would return at once. */
bool kernel_is_over(sg_comm_t comm);

G_END_DECLS
