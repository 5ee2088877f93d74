/*
 * One message in SimGrid: a send to a mailbox that has a receiver, and the matching receive.
 *
 * An actor that receives for itself gets its messages in the order in which they were sent, so one
 * from afar would hold back a later one from next door. Each send therefore brings its receive.
 *
 * A detached transfer is the cheap kind: the kernel posts its receive, and nobody waits for it. For
 * the other kind the sender posts both ends, and settles them afterwards. Both take the same time.
 */
#pragma once

#include <glib.h>
#include <simgrid/forward.h>
#include <stdbool.h>
#include <stdint.h>

G_BEGIN_DECLS

typedef struct {
    GList link;  /* For the owner's lists. Its data is the transfer. */
    void *cargo; /* The owner's. */
    bool is_detached;
    bool is_lost;
    sg_comm_t send;
    sg_comm_t receive;
    void *buffer;
} Transfer;

typedef struct {
    void (*arrival)(Transfer *transfer); /* From the kernel. */
    bool is_watched; /* By SimGrid's traces, plugins or logs, which need an actor at both ends. */
    bool has_varying_links;
} TransferPlan;

void transfers_begin(const TransferPlan *given);
/* Whether that many more can be detached. */
bool transfers_can_detach(uint32_t count);

/* From the sending actor. No other may send to the mailbox until the receive is posted. */
Transfer *transfer_send(sg_mailbox_t mailbox, void *cargo, uint64_t bytes, bool is_detached);
/* From the kernel if it is detached, else from the sender. False if a link of the route is off. */
bool transfer_receive(Transfer *transfer, sg_mailbox_t mailbox);
/* Whether a link has failed under it since. */
bool transfer_has_failed(const Transfer *transfer);

/*
 * Frees one that has arrived, or that is marked as lost. From the kernel if it is detached, else
 * from the sender.
 */
void transfer_settle(Transfer *transfer);
/* The same for one that is not detached, and whose sender has been killed. */
void transfer_bury(Transfer *transfer);

G_END_DECLS
