/* How the founders get their tables: from the simulator, or after an election. */
#include "chord/membership/membership.h"

#include "ringtree/extended/random.h"

enum {
    LEFT,
    RIGHT
};

static void prepare_central(const ChordSettings *settings, const Founders *founders)
{
    IdList sorted = {0};
    ids_extend(&sorted, &founders->ids);
    ids_sort(&sorted);
    g_autofree uint32_t *in_order = g_new0(uint32_t, sorted.count);
    for (uint32_t i = 0; i < sorted.count; i++) {
        in_order[ids_lower_bound(&sorted, founders->ids.items[i])] = i;
    }
    OwnerSearch search = {.members = &sorted};
    for (uint32_t position = 0; position < sorted.count; position++) {
        ChordNode *node = founders->nodes[in_order[position]];
        chord_tables_compute(&node->tables, settings, &search, node->id);
    }
    ids_clear(&sorted);
}

static void prepare_election(const Founders *founders)
{
    const uint32_t count = founders->ids.count;
    const uint32_t sure_to_start = random_below(founders->random, count);
    for (uint32_t i = 0; i < count; i++) {
        ChordNode *node = founders->nodes[i];
        node->election = g_new0(Election, 1);
        node->election->neighbours[LEFT] = founders->ids.items[(i + count - 1) % count];
        node->election->neighbours[RIGHT] = founders->ids.items[(i + 1) % count];
        node->election->is_candidate = random_coin(founders->random) || i == sure_to_start;
    }
}

void chord_bootstrap_prepare(const void *settings, const Founders *founders)
{
    if (((const ChordSettings *)settings)->bootstrap == BOOTSTRAP_CENTRAL) {
        prepare_central(settings, founders);
    } else {
        prepare_election(founders);
    }
}

static void finish(ChordNode *node, Port *port)
{
    chord_join_become_member(node, port);
    port_finish(port, OUTCOME_OK, NULL);
}

static void send_probe(const ChordNode *node, Port *port, ElectionOut probe)
{
    port_send(port, &(Letter){node->election->neighbours[probe.echo.direction], CHORD_ELECTION_OUT,
                              WITH_BODY(probe)});
}

static void send_echo(const ChordNode *node, Port *port, ElectionIn echo)
{
    port_send(port, &(Letter){node->election->neighbours[echo.direction], CHORD_ELECTION_IN,
                              WITH_BODY(echo)});
}

static void start_phase(const ChordNode *node, Port *port)
{
    const uint64_t distance = UINT64_C(1) << node->election->phase;
    send_probe(node, port, (ElectionOut){{node->id, LEFT}, distance});
    send_probe(node, port, (ElectionOut){{node->id, RIGHT}, distance});
}

void chord_bootstrap_start(ChordNode *node, Port *port)
{
    if (node->settings->bootstrap == BOOTSTRAP_CENTRAL) {
        finish(node, port);
    } else if (node->election->is_candidate) {
        start_phase(node, port);
    }
}

static void pass_round(const ChordNode *node, Port *port, ChordMessage type, const IdList *ids)
{
    port_send(port, &(Letter){node->election->neighbours[RIGHT], type, WITH_LIST(*ids)});
}

static bool is_leader(const ChordNode *node)
{
    return node->election->ring_size > 0;
}

void chord_bootstrap_on_out(ChordNode *node, Port *port, const Message *message)
{
    Election *election = node->election;
    const ElectionOut probe = *MESSAGE_BODY(message, ElectionOut);
    if (probe.echo.candidate == node->id) {
        /* Both probes of the last phase come home; the first one elects. */
        if (!is_leader(node)) {
            election->ring_size = (UINT64_C(1) << election->phase) - probe.distance + 1;
            pass_round(node, port, CHORD_COLLECT, &(IdList){&node->id, 1, 1});
        }
        return;
    }
    if (election->is_candidate && probe.echo.candidate < node->id) {
        return;
    }
    if (probe.distance > 1) {
        send_probe(node, port, (ElectionOut){probe.echo, probe.distance - 1});
    } else {
        send_echo(node, port, (ElectionIn){probe.echo.candidate, !probe.echo.direction});
    }
    election->is_beaten = true;
}

void chord_bootstrap_on_in(ChordNode *node, Port *port, const Message *message)
{
    Election *election = node->election;
    const ElectionIn echo = *MESSAGE_BODY(message, ElectionIn);
    if (echo.candidate != node->id) {
        send_echo(node, port, echo);
    } else if (++election->returns == 2 && !election->is_beaten) {
        election->returns = 0;
        election->phase++;
        start_phase(node, port);
    }
}

static void send_tables(const ChordNode *node, Port *port, const IdList *sorted)
{
    OwnerSearch search = {.members = sorted};
    for (uint32_t i = 0; i < sorted->count; i++) {
        g_auto(Tables) tables = {0};
        g_auto(MessageDraft) draft = {0};
        chord_tables_compute(&tables, node->settings, &search, sorted->items[i]);
        FounderTables body = {.tables = chord_tables_attach(&tables, &draft)};
        body.followers = ids_extend(&draft.list, &tables.followers);
        chord_messages_send_trimmed(
            port, (Letter){sorted->items[i], CHORD_TABLES, WITH_BODY(body), WITH_DRAFT(draft)});
    }
}

void chord_bootstrap_on_collect(ChordNode *node, Port *port, const Message *message)
{
    IdList ids = {0};
    ids_assign(&ids, message_list(message), message_count(message));
    if (!is_leader(node)) {
        ids_append(&ids, node->id);
        pass_round(node, port, CHORD_COLLECT, &ids);
    } else {
        assert(ids.count == node->election->ring_size);
        ids_sort(&ids);
        if (node->settings->bootstrap == BOOTSTRAP_LEADER) {
            send_tables(node, port, &ids);
        } else {
            pass_round(node, port, CHORD_CIRCULATE, &ids);
        }
    }
    ids_clear(&ids);
}

void chord_bootstrap_on_circulate(ChordNode *node, Port *port, const Message *message)
{
    const IdList sorted = message_ids(message);
    if (!is_leader(node)) {
        pass_round(node, port, CHORD_CIRCULATE, &sorted);
    }
    chord_tables_compute(&node->tables, node->settings, &(OwnerSearch){.members = &sorted},
                         node->id);
    finish(node, port);
}

void chord_bootstrap_on_tables(ChordNode *node, Port *port, const Message *message)
{
    READ_TABLES(&node->tables, message, FounderTables);
    const IdList followers = MESSAGE_PART(message, FounderTables, followers);
    ids_extend(&node->tables.followers, &followers);
    finish(node, port);
}
