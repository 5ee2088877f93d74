/*
 * ringtree's interface for overlays, which docs/adding-an-overlay.md explains. A small overlay
 * includes this file alone. The headers of extended/ add what a larger one needs. They stand apart
 * so that their names never clash with those of an overlay that did not ask for them.
 *
 * Within one version of the interface, nothing changes or goes. Functions may be added, and fields
 * at the end of the three tables below, where 0 keeps the earlier meaning: so fill them in by name.
 */
#pragma once

#include "ringtree/inspection.h"
#include "ringtree/request.h"
#include "ringtree/traversal.h"

#define RINGTREE_INTERFACE 1

/* An overlay numbers its types of message from here. The lower ones are the simulator's. */
#define FIRST_MESSAGE_TYPE 16

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the interface fixes the order. */
typedef struct {
    const char *name;    /* For messages.csv: lower-case letters, digits and _. */
    const Field *fields; /* These two come from BODY_OF, or are 0 for a message without a body. */
    size_t body_size;
    bool costs_flops;     /* Handling it takes --flops of its host's time. */
    const char *meaning;  /* Optional. One sentence, for the legend of a sequence chart. */
    const char *phase;    /* Optional. The part of an operation that it belongs to, for charts. */
    size_t optional_size; /* From OPTIONAL_FROM, in extended/message.h. */
    size_t payload_end;   /* From PAYLOAD_IN, in extended/broadcast.h. */
    bool is_urgent;       /* In a host's sending queue, it goes before those that are not. */
} ProtocolMessage;

/* The comments give the type of the field in the settings. */
typedef enum {
    SETTING_INTEGER,      /* uint64_t */
    SETTING_REAL,         /* double */
    SETTING_CHOICE,       /* uint32_t: the position of a word in the placeholder, "first|second". */
    SETTING_INTEGER_32,   /* uint32_t */
    SETTING_INTEGER_PAIR, /* uint32_t[2], written "A,B". */
    SETTING_FREE_TEXT,    /* const char *, which outlives the run. */
    SETTING_SHARED,       /* From the macros of extended/options.h. */
} SettingType;

/* An option of `ringtree run`. The simulator parses it, and records it in summary.json. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the interface fixes the order. */
typedef struct {
    const char *name; /* Without the dashes. NULL ends a list. */
    const char *placeholder;
    const char *fallback; /* The default, as a user would write it. */
    const char *help;
    SettingType type;
    size_t offset; /* Of its field in the settings. */
    double least;  /* These two bound a number. */
    double most;
    /* Optional. The values that the explorer tries, with spaces between them. */
    const char *explored;
    /* Optional. Whether it matters under these settings. If not, summary.json leaves it out. */
    bool (*applies)(const void *settings);
    bool omits_default; /* So it does when the value is the fallback. */
} ProtocolOption;

struct Founders;
struct GivenOptions;
struct ProtocolCounter;
struct ProtocolGauge;
struct ProtocolTable;
struct Workload;

/* An overlay. Whatever is not marked as required may be left out. */
typedef struct {
    /* Indexed by type, so it has `message_end` entries, the first FIRST_MESSAGE_TYPE unused. */
    const ProtocolMessage *messages;
    uint32_t message_end;

    const ProtocolOption *options;
    size_t settings_size;
    /* A sentence that says why these settings do not go together, or NULL if they do. */
    const char *(*refuse)(const void *settings);
    /* The width of ids and keys, 1 to 64; otherwise 64. */
    uint32_t (*id_bits)(const void *settings);
    /*
     * The mean time between two calls of `maintain`, in seconds; 0 for none. An overlay without
     * `maintain` sets its own timers for that, and charges them to MAINTENANCE.
     */
    double (*period)(const void *settings);
    /* How many nodes hold each value; otherwise 1. The explorer holds the overlay to it. */
    uint32_t (*copies)(const void *settings);

    /* Required without `init`. One node's state, made anew at each start. The settings outlive it.
     */
    void *(*create)(NodeId id, const void *settings);
    void (*destroy)(void *node);
    /*
     * Required. Sets up a founder, without a message. The list is sorted, holds the node itself,
     * and lasts for the call. A newcomer that finds no member is the only founder.
     */
    void (*found)(void *node, Port *port, const IdList *founders);

    /*
     * Each starts an operation, which some node must end with port_finish. `join` is required, and
     * a scenario may use only the others that are here. Once a departure has ended, or a join has
     * failed, the node hears nothing more, and its own open operations fail.
     */
    void (*join)(void *node, Port *port, NodeId contact);
    void (*leave)(void *node, Port *port);
    void (*lookup)(void *node, Port *port, uint64_t key);
    /* The texts outlive the run. The value is NULL for a `delete`. */
    void (*put)(void *node, Port *port, Key key, const char *value);
    void (*get)(void *node, Port *port, Key key);
    /* Required with those three: the member that truly owns a key. The list is sorted, not empty.
     */
    NodeId (*owner)(const void *settings, const IdList *members, uint64_t key);

    /* Required. Handles a message of one of the overlay's own types. */
    void (*receive)(void *node, Port *port, const Message *message);
    /* Required with port_set_timer. */
    void (*expire)(void *node, Port *port, uint32_t kind, uint64_t token);
    /* One round of periodic work, between the end of the node's join and the start of its leave. */
    void (*maintain)(void *node, Port *port);

    /* With this the overlay has broadcast, offer and search: the branches that cover all others. */
    void (*cover_all)(const void *node, Branches *branches);
    /* The branches that cover a scope which came from `sender`; otherwise none. */
    void (*cover_scope)(const void *node, NodeId sender, uint64_t scope, Branches *branches);
    /* Those of a search's round 0, 1, ..., which do not overlap; otherwise one round covers all. */
    void (*cover_round)(const void *node, uint32_t round, Branches *branches);
    /*
     * A way to the scope that was meant for `silent`: this node itself, or a peer that is not in
     * `tried`. That list starts with the node that met the silence. After branches_add_at, `silent`
     * is the place that was given there.
     */
    DetourKind (*detour)(const void *node, NodeId silent, uint64_t scope, const IdList *tried,
                         NodeId *peer);
    /* Tells the node that a broadcast or a search has come from that sender. */
    void (*overhear)(void *node, Port *port, NodeId sender);

    /* Required with `check`. Appends the node's routing table, in any order that suits it. */
    void (*list_peers)(const void *node, IdList *peers);
    /*
     * Required without `check_nodes`. Reports each broken rule. Past the horizon, maintenance goes
     * on until none is.
     */
    void (*check)(const void *settings, const Inspection *inspection, Verdict *verdict);

    /* The rest is for larger overlays. Its types are in the headers of extended/. */

    const char *name; /* The simulator's own: an overlay leaves it 0. */

    /* As `refuse`, but it may also derive some settings from others. */
    const char *(*configure)(void *settings, const struct GivenOptions *given);
    /* Advice for a run that faults have broken: the option that would have mended it, or NULL. */
    const char *(*remedy)(const void *settings);

    /* Sees all founders at once, before any starts, to give them what they know for free. */
    void (*prepare)(const void *settings, const struct Founders *founders);
    /* Starts a founder in place of `found`. It may send: each founder calls port_finish once ready.
     */
    void (*bootstrap)(void *node, Port *port);
    /* Gives a node that rejoins what its earlier incarnation kept on disk. */
    void (*restore)(void *node, const void *earlier);

    /* What the node does with broadcasts and searches just now; otherwise it serves them. */
    TraversalService (*service)(const void *node, Port *port);
    /* How long an asker waits before it repeats a round, or 0 for ever; otherwise 8 time-outs. */
    double (*round_seconds)(const void *node);

    /* As `check`, but with the nodes' own state, which a result folder lacks. */
    void (*check_nodes)(const void *settings, const Inspection *inspection, Verdict *verdict);

    /* Each list ends with a NULL name. */
    const struct ProtocolCounter *counters;
    const struct ProtocolGauge *gauges;
    const struct ProtocolTable *tables;

    /* For the explorer. Draws a schedule's options, nodes and events, in place of the usual ones.
     */
    void (*draw_workload)(struct Workload *workload);
    /* Judges the end of a schedule. The usual schedules also have the usual audit. */
    void (*audit)(const void *settings, const Inspection *inspection, Verdict *verdict);
    /* What must hold at all times. The explorer asks before each delivery. */
    void (*invariant)(const void *settings, const Inspection *inspection, Verdict *verdict);

    /* With `node_size`: how many of them to fetch while a message is on its way; otherwise all. */
    size_t busy_bytes;

    bool has_one_founder;
    /* Every node is a founder. Without `draw_workload`, there is nothing to explore. */
    bool is_static;
    /* Of --timeout, --tries and --broadcast, it has only those that `options` lists. */
    bool lists_shared_options;
    /* A node that is out still gets messages and timers, until it calls port_fall_silent. */
    bool answers_after_leaving;
    /* Without maintenance it has no time-outs, so what a fault cuts short has hung, not failed. */
    bool waits_forever;
    /* Each round of a search covers the earlier ones again, as in an expanding ring. */
    bool rounds_overlap;
    /* A departure takes no copy away for even a moment, so the explorer counts it as no failure. */
    bool hands_over_at_once;
    /* A node serves reads without hearing from other holders, so an outage may make them stale. */
    bool reads_when_cut_off;

    /* Draws the options of the explorer's usual schedules, in place of the `explored` values. */
    void (*draw_options)(struct Workload *workload);
    /* A join or a departure begins only once the last has no message or timer left. */
    bool takes_turns;

    /*
     * Starts a broadcast of the overlay's own, in place of one through `cover_all`. The author
     * counts as reached. The operation ends by itself, once it has no message or timer left.
     */
    void (*broadcast)(void *node, Port *port, uint64_t bytes);
    /*
     * For speed: the rules that concern one live member, at a position of inspection_members.
     * Wherever it finds a fault or a stale entry, the whole check must find one too.
     */
    void (*check_member)(const void *settings, const Inspection *inspection, uint32_t position,
                         Verdict *verdict);
    /*
     * For speed, in place of `create`. The simulator then keeps the node beside its own record, so
     * that one wait for memory serves both. `init` gets so many zeroed bytes, aligned to 8, and
     * `destroy` frees only what the node points to.
     */
    size_t (*node_size)(const void *settings);
    void (*init)(void *node, NodeId id, const void *settings);
} Protocol;

/* What a plug-in exports. Every version of the interface starts it with the version. */
typedef struct {
    uint32_t interface;
    uint32_t protocol_size;
    uint32_t message_size;
    uint32_t option_size;
    const char *name;
    const Protocol *protocol;
} Plugin;

#define PLUGIN_OF(name, protocol)                                                                  \
    {                                                                                              \
        RINGTREE_INTERFACE, sizeof(Protocol), sizeof(ProtocolMessage), sizeof(ProtocolOption),     \
            (name), &(protocol)                                                                    \
    }

/* Once in a shared library: offers the Protocol under a name for --protocol. */
#define RINGTREE_PLUGIN(name, protocol)                                                            \
    __attribute__((visibility("default"))) const Plugin ringtree_plugin = PLUGIN_OF(name, protocol)
