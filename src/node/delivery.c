#include "node/delivery.h"

typedef struct {
    NodeId sender;
    Ticket ticket;
    double seconds;
} Taken;

void delivery_clear(Inbox *inbox)
{
    g_clear_pointer(&inbox->recent, g_array_unref);
}

static void send_receipt(Port *port, const Message *message, bool is_refused)
{
    assert(message->receipt != NO_TICKET);
    const ReceiptBody body = {message->receipt, is_refused};
    port_send(port, &(Letter){message->from, MESSAGE_RECEIPT, WITH_BODY(body)});
}

static void forget_before(GArray *recent, double seconds)
{
    guint old = 0;
    while (old < recent->len && g_array_index(recent, Taken, old).seconds < seconds) {
        old++;
    }
    g_array_remove_range(recent, 0, old);
}

bool delivery_accept(Inbox *inbox, Port *port, const Message *message, RetryPolicy retry_policy)
{
    if (message->receipt == NO_TICKET) {
        return true;
    }
    send_receipt(port, message, false);
    return !delivery_is_copy(inbox, port, message->from, message->receipt, retry_policy);
}

bool delivery_is_copy(Inbox *inbox, const Port *port, NodeId sender, Ticket ticket,
                      RetryPolicy retry_policy)
{
    if (inbox->recent == NULL) {
        inbox->recent = g_array_new(FALSE, FALSE, sizeof(Taken));
    }
    for (guint i = inbox->recent->len; i-- > 0;) {
        const Taken *taken = &g_array_index(inbox->recent, Taken, i);
        if (taken->ticket == ticket && taken->sender == sender) {
            return true;
        }
    }
    /* Twice the sender's wait, since a queue may hold a copy up for longer than a time-out. */
    forget_before(inbox->recent,
                  port_now(port) - 2 * retry_policy.tries * retry_policy.timeout_seconds);
    const Taken taken = {sender, ticket, port_now(port)};
    g_array_append_val(inbox->recent, taken);
    return false;
}

void delivery_refuse(Port *port, const Message *message)
{
    send_receipt(port, message, true);
}

void delivery_on_receipt(Requests *requests, Port *port, const Message *receipt)
{
    request_answer(requests, port, MESSAGE_BODY(receipt, ReceiptBody)->ticket, receipt);
}

bool delivery_was_refused(const Message *receipt)
{
    return MESSAGE_BODY(receipt, ReceiptBody)->is_refused != 0;
}
