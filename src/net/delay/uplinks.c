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
    NetworkSetup *setup;
    const double *now;
    double free_seconds; /* When the last message will have left. */
    bool is_scheduled;   /* To send the next then. */
    Line lines[LINE_COUNT];
};

Uplink *uplinks_new(NetworkSetup *setup, const double *now)
{
    Uplink *uplinks = g_new(Uplink, setup->platform.machines->len);
    for (guint i = 0; i < setup->platform.machines->len; i++) {
        uplinks[i] = (Uplink){setup, .now = now};
    }
    return uplinks;
}

static Uplink *uplink_of(Uplink *uplinks, uint32_t node)
{
    return &uplinks[uplinks->setup->platform.machine_numbers[node]];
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

static void wake(void *data);

/* A message that is lost on the way has taken its time on the link all the same. */
static void send_what_is_due(Uplink *uplink)
{
    const NetworkSetup *setup = uplink->setup;
    while (uplink->free_seconds <= *uplink->now && next_line(uplink) != NULL) {
        Packet *packet = take_first(next_line(uplink));
        const double seconds = route_cache_sending_seconds(setup->route_cache, packet->sender,
                                                           packet->receiver, packet->weight);
        if (world_launch(setup->world, packet)) {
            uplink->free_seconds = *uplink->now + seconds;
        }
    }
    uplink->is_scheduled = next_line(uplink) != NULL;
    if (uplink->is_scheduled) {
        event_queue_add_brief(world_event_queue(setup->world), uplink->free_seconds, wake, uplink);
    }
}

static void wake(void *data)
{
    send_what_is_due(data);
}

void uplink_add(Uplink *uplinks, Packet *packet)
{
    Uplink *uplink = uplink_of(uplinks, packet->sender);
    const ProtocolMessage *types = world_plan(uplink->setup->world)->overlay->messages;
    append(&uplink->lines[types[packet->message->type].is_urgent ? LINE_URGENT : LINE_ORDINARY],
           packet);
    if (!uplink->is_scheduled) {
        send_what_is_due(uplink);
    }
}

uint32_t uplink_withdraw(Uplink *uplinks, uint32_t node, const Letter *letter)
{
    Uplink *uplink = uplink_of(uplinks, node);
    uint32_t count = 0;
    for (Line *line = uplink->lines; line < uplink->lines + LINE_COUNT; line++) {
        Line rest = *line;
        *line = (Line){0};
        while (rest.first != NULL) {
            Packet *packet = take_first(&rest);
            if (packet_matches(packet, node, letter)) {
                world_lose(uplink->setup->world, packet);
                count++;
            } else {
                append(line, packet);
            }
        }
    }
    return count;
}
