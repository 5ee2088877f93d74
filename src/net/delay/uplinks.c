#include "net/delay/uplinks.h"

/* Packets in order, chained through their `carrier`. */
typedef struct {
    Packet *first;
    Packet *last;
} Line;

enum {
    LINE_URGENT,
    LINE_ORDINARY,
    LINE_COUNT,
};

struct Uplink {
    Event freed;
    NetworkSetup *setup;
    const double *now;
    double start_seconds; /* These two are of the last message to leave. */
    double sending_seconds;
    bool is_scheduled; /* To send the next after that. */
    Line lines[LINE_COUNT];
};

Uplink *uplinks_new(NetworkSetup *setup, const double *now)
{
    Uplink *uplinks = g_new(Uplink, setup->platform.machines->len);
    for (guint i = 0; i < setup->platform.machines->len; i++) {
        uplinks[i] = (Uplink){.setup = setup, .now = now};
    }
    return uplinks;
}

static void append(Line *line, Packet *packet)
{
    packet->carrier = NULL;
    if (line->first == NULL) {
        line->first = packet;
    } else {
        line->last->carrier = packet;
    }
    line->last = packet;
}

static Packet *take_first(Line *line)
{
    Packet *packet = line->first;
    line->first = packet->carrier;
    return packet;
}

/* NULL if nothing waits. */
static Line *next_line(Uplink *uplink)
{
    Line *line =
        &uplink->lines[uplink->lines[LINE_URGENT].first != NULL ? LINE_URGENT : LINE_ORDINARY];
    return line->first != NULL ? line : NULL;
}

/* A message that is lost on the way has taken its time on the link all the same. */
static void send_what_is_due(void *data)
{
    Uplink *uplink = data;
    const NetworkSetup *setup = uplink->setup;
    while (uplink->start_seconds + uplink->sending_seconds <= *uplink->now &&
           next_line(uplink) != NULL) {
        Packet *packet = take_first(next_line(uplink));
        const double seconds = route_cache_sending_seconds(setup->route_cache, packet->sender->host,
                                                           packet->receiver_host, packet->weight);
        if (world_launch(setup->world, packet)) {
            uplink->start_seconds = *uplink->now;
            uplink->sending_seconds = seconds;
        }
    }
    uplink->is_scheduled = next_line(uplink) != NULL;
    if (uplink->is_scheduled) {
        uplink->freed.action = send_what_is_due;
        event_queue_add_arrival(world_event_queue(setup->world), &uplink->freed,
                                uplink->start_seconds, uplink->sending_seconds);
    }
}

void uplink_add(Uplink *uplinks, Packet *packet)
{
    Uplink *uplink = &uplinks[packet->sender->host];
    const ProtocolMessage *types = world_plan(uplink->setup->world)->overlay->messages;
    append(&uplink->lines[types[packet->message->type].is_urgent ? LINE_URGENT : LINE_ORDINARY],
           packet);
    if (!uplink->is_scheduled) {
        send_what_is_due(uplink);
    }
}

uint32_t uplink_withdraw(Uplink *uplinks, const Peer *sender, const Letter *letter)
{
    Uplink *uplink = &uplinks[sender->host];
    uint32_t count = 0;
    for (Line *line = uplink->lines; line < uplink->lines + LINE_COUNT; line++) {
        Line rest = *line;
        *line = (Line){0};
        while (rest.first != NULL) {
            Packet *packet = take_first(&rest);
            if (packet_matches(packet, sender, letter)) {
                world_lose(uplink->setup->world, packet);
                count++;
            } else {
                append(line, packet);
            }
        }
    }
    return count;
}
