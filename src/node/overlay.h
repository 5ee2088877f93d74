/* An overlay is one table of callbacks. plugin/ makes one from a public Protocol. */
#pragma once

#include "node/member_ids.h"
#include "node/operations.h"
#include "node/port.h"
#include "node/verdict.h"
#include "scenario/scenario.h"

#include <jansson.h>

/* A count of the overlay's own, which becomes a column of operations.csv. */
typedef struct {
    const char *name;
    KindSet kinds; /* The operations that have it. */
} TallyType;

/* What sweeps and reports show of an overlay: see results/views.h. */
typedef struct OverlayViews OverlayViews;

/* An option of `ringtree run` that belongs to one overlay. */
typedef struct {
    const char *name;
    const char *placeholder;
    const char *help;
} OverlayOption;

/* What the scenario asks of a node. */
typedef struct {
    OperationKind kind;
    bool has_contact; /* A join without a contact founds a new overlay. */
    NodeId contact;
    const char *argument; /* These two outlive the run. */
    const char *value;
} Command;

typedef struct {
    NodeId id;
    void *node;
} Member;

/* A view of all nodes, for checkers and central set-up. Handlers never get one. */
typedef struct {
    const Member *members;
    uint32_t count;
    IdList crashed;           /* Nodes that have ever crashed, sorted. Some may have rejoined. */
    uint64_t injected_losses; /* Messages lost to --loss, a partition or the explorer. */
    bool had_duplicates;
} Census;

/* The faults that the explorer injects into one schedule, between two times. */
typedef struct {
    double start;
    double end; /* Rejoins and reconnections are over by then too. */
    uint32_t crashes;
    bool crashes_rejoin;
    uint32_t partitions;
    double loss; /* These two are probabilities for each message. */
    double duplication;
} FaultMix;

/* A callback that has no settings yet gets the table, since plug-ins share their callbacks. */
typedef struct Overlay Overlay;
struct Overlay {
    const char *name;
    Membership membership;
    KindSet verbs;
    const MessageType *message_types; /* Indexed by a message's type. */
    uint32_t message_type_count;
    const TallyType *tallies;  /* Indexed as in port_tally. */
    uint32_t tally_count;      /* At most MOST_TALLIES. */
    const OverlayViews *views; /* Optional. */

    /* Settings. `given` maps option names to the user's text. The result is freed with g_free. */
    const OverlayOption *options; /* Ends with a NULL name. */
    void *(*configure)(const Overlay *overlay, GHashTable *given, GError **error);
    void (*describe)(const void *settings, json_t *parameters);
    /* Optional. The width of identifiers, 64 otherwise. */
    uint32_t (*id_bits)(const void *settings);
    /* Optional. Called before the run with a bound on the network's round-trip time. */
    void (*adapt)(void *settings, double round_trip_seconds);
    /* Optional. Called before a run with --loss, so that defaults can allow for it. */
    void (*expect_loss)(void *settings, double probability);
    /* Optional. The mean period of maintenance, or 0; past the horizon it runs until `check`
     * passes. */
    double (*maintenance_period)(const void *settings);
    /* Optional. An option that would have mended the faults of a broken run, as advice; or NULL. */
    const char *(*remedy)(const void *settings);
    /* With time-outs, a search that a crash cuts short counts as failed rather than as hung. */
    bool has_timeouts;

    /* One node. These see nothing but its state. */
    void *(*create)(NodeId id, const void *settings);
    void (*destroy)(void *node);
    /* Optional, for speed. How many bytes from that address on to fetch as a message comes. */
    uint32_t busy_bytes;
    /* Optional. Gives a node that rejoins the configuration that its earlier incarnation kept on
     * disk. */
    void (*restore)(void *node, const void *earlier);
    void (*start)(void *node, Port *port, const Command *command);
    void (*receive)(void *node, Port *port, const Message *message);
    /* Optional. */
    void (*expire)(void *node, Port *port, uint32_t kind, uint64_t token);

    /* Optional. Sets up the founders, in file order, before each starts KIND_BOOTSTRAP. */
    void (*prepare)(const void *settings, const Census *founders, GRand *random);
    /* For port_report_owner: the member that truly owns a key. There is at least one member. */
    NodeId (*owner)(const void *settings, MemberIds *members, uint64_t key);
    /* The members, sorted by id: verifies them, and writes their tables and summary fields. */
    void (*check)(const void *settings, const Census *census, Verdict *verdict);
    bool (*write)(const void *settings, const Census *census, const char *folder, json_t *summary,
                  GError **error);
    /* Verifies what `write` wrote. It fails only when the files cannot be read. */
    bool (*check_folder)(const Overlay *overlay, const char *folder, const json_t *summary,
                         Verdict *verdict, GError **error);

    /*
     * Optional, for the explorer. `draw_workload` draws option values into `given` (both strings
     * are g_malloc'ed) and a scenario; a message takes at most one second there. `audit` compares
     * the outcome with an independent model.
     */
    void (*draw_workload)(const Overlay *overlay, GRand *random, GHashTable *given,
                          Scenario *scenario);
    /*
     * The same for `explore --faults`. It must set the mix's times, and may change the rest, which
     * comes drawn at random. The horizon must not be before the mix's end.
     */
    void (*draw_faulty_workload)(const Overlay *overlay, GRand *random, GHashTable *given,
                                 Scenario *scenario, FaultMix *mix);
    void (*audit)(const void *settings, const Census *census, const Operations *operations,
                  Verdict *verdict);
    /* Optional. The explorer calls it before each delivery, for what must hold at all times. */
    void (*inspect)(const void *settings, const Census *census, const Operations *operations,
                    Verdict *verdict);
};

/* Or NULL. */
const OverlayOption *overlay_find_option(const Overlay *overlay, const char *name);
bool overlay_has_option(const Overlay *overlay, const char *name);
/* An empty table for `configure`, which owns its strings. */
GHashTable *overlay_options_new(void);
/* Such a table, from the numbers and texts that `describe` wrote for these options. */
GHashTable *overlay_options_read(const OverlayOption *options, const json_t *parameters);
/* The user's text for an option, or the fallback. */
const char *overlay_option(GHashTable *given, const char *name, const char *fallback);

ScenarioRules overlay_rules(const Overlay *overlay, const void *settings);
