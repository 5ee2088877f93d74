/* The few things that SimGrid's C interface lacks. kernel.cpp is the project's only C++. */
#pragma once

#include <glib.h>
#include <simgrid/forward.h>
#include <stdbool.h>
#include <stdint.h>

G_BEGIN_DECLS

/* The kernel calls these between actors, so they cost no context switch. */
typedef struct {
    void *context;
    /* A transfer is complete. */
    void (*arrival)(void *context, void *payload);
    void (*power_off)(void *context, const char *host);
    void (*alarm)(void *context);
} KernelHooks;

void kernel_hook(const KernelHooks *given);

/* There is one alarm. It moves to this time unless it is set for earlier. */
void kernel_set_alarm(double time);

/* Routes can be asked for once this has returned. */
void kernel_load_platform(const char *path);
/* Returns when nothing more can happen, and leaves waiting actors as they are. */
void kernel_run(void);
/* Runs the body. Returns NULL, or the text of the exception that it threw, to be g_free'd. */
char *kernel_guard(void (*body)(void *context), void *context);

/* Runs the body in the kernel, where none of its calls to SimGrid lets another actor in. */
void kernel_atomically(void (*body)(void *context), void *context);
/* Unlike sg_mailbox_set_receiver, works for any actor. NULL undoes it. */
void kernel_set_receiver(sg_mailbox_t mailbox, sg_actor_t actor);

/* A send to a mailbox that has a receiver, and the matching receive on that actor's behalf. */
typedef struct Transfer Transfer;

/* From the sending actor. Unless it detaches the transfer, it must settle it after the arrival. */
Transfer *transfer_new(sg_mailbox_t mailbox, void *payload, uint64_t bytes, bool is_detached);
/* From the kernel. SimGrid does not announce a failure, so one must ask, before the arrival. */
void transfer_start(Transfer *transfer);
bool transfer_has_failed(Transfer *transfer);
bool transfer_is_detached(const Transfer *transfer);
/* Both free it. The first is for one that is detached or has failed. */
void transfer_free(Transfer *transfer);
void transfer_settle(Transfer *transfer);

G_END_DECLS
