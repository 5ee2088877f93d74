#include "scenario/generate/events.h"

#include "base/random.h"
#include "base/text.h"
#include "ringtree/extended/id_table.h"
#include "scenario/generate/draws.h"
#include "scenario/generate/presence.h"
#include "scenario/input_limits.h"

#include <inttypes.h>
#include <math.h>

enum {
    PHASE_COUNT = 4
};

/* An event that still lacks its node. An offer stands for all those of one service, and a
 * disconnect or reconnect for a whole side. */
typedef struct {
    double time;
    OperationKind kind;
    uint32_t number; /* Among those of its kind. */
} Slot;

typedef struct {
    const EventsPlan *plan;
    Presence *presence;
    GRand *random;
    GArray *slots;
    double now;
    double rate;
    uint32_t providers; /* Of each service. */
    IdList stored_keys;
    uint32_t cut_off_count;
    GPtrArray *crashed; /* NodeSpec, in the order of their slots. */
    IdList *cut_off;
} Draft;

static uint64_t count_paced(const EventsPlan *plan)
{
    return plan->lookups + 2 * plan->stores + plan->broadcasts + plan->searches;
}

static bool check_total(double total, GError **error)
{
    return total <= MOST_EVENTS ||
           fail(error, "%.0f events are beyond the limit of %d; ask for fewer", total, MOST_EVENTS);
}

bool events_plan_check(const EventsPlan *plan, GError **error)
{
    if (plan->bits > 0 && plan->stores > 0 && plan->stores - 1 > largest_id((uint32_t)plan->bits)) {
        return fail(error, "%" PRIu64 " distinct keys do not fit in %" PRIu64 " bits; raise --bits",
                    plan->stores, plan->bits);
    }
    return check_total((double)(count_paced(plan) + plan->crashes), error);
}

static void add_slot(Draft *draft, double time, OperationKind kind, uint64_t number)
{
    const Slot slot = {round_time(time), kind, (uint32_t)number};
    g_array_append_val(draft->slots, slot);
}

/* Adds the events of `left`, a count for each kind, in a random order and at the plan's rate. */
static void add_paced(Draft *draft, uint64_t left[KIND_COUNT])
{
    uint32_t total = 0;
    for (OperationKind kind = 0; kind < KIND_COUNT; kind++) {
        total += (uint32_t)left[kind];
    }
    const double start = draft->now;
    double gaps = 0;
    for (uint32_t i = 0; i < total; i++) {
        uint64_t ticket = random_below(draft->random, total - i);
        OperationKind kind = 0;
        while (ticket >= left[kind]) {
            ticket -= left[kind++];
        }
        add_slot(draft, start + gaps / draft->rate, kind, --left[kind]);
        draft->now = start + gaps / draft->rate + draft->plan->pause;
        gaps += draft->plan->arrivals == ARRIVALS_POISSON ? draw_exponential(draft->random, 1) : 1;
    }
}

static void add_offers(Draft *draft)
{
    const EventsPlan *plan = draft->plan;
    if (plan->searches > 0) {
        const double members = presence_count_at(draft->presence, round_time(draft->now));
        draft->providers = plan->share == 0 ? 0 : (uint32_t)fmax(1, round(plan->share * members));
        for (uint64_t i = 0; i < plan->services; i++) {
            add_slot(draft, draft->now, KIND_OFFER, i);
        }
        draft->now += plan->pause;
    }
}

/* Crashes that are spread out go on during the requests. */
static void add_crashes(Draft *draft)
{
    const EventsPlan *plan = draft->plan;
    const double start = isnan(plan->crash_time) ? draft->now : plan->crash_time;
    const double members = presence_count_at(draft->presence, round_time(start));
    const uint64_t count = plan->crashes + (uint64_t)round(plan->crash_fraction * members);
    for (uint64_t i = 0; i < count; i++) {
        const double time = start + plan->crash_spread * (double)i / (double)count;
        add_slot(draft, time, KIND_CRASH, i);
        if (!isnan(plan->rejoin_after)) {
            add_slot(draft, time + plan->rejoin_after, KIND_REJOIN, i);
        }
    }
    if (count > 0 && isnan(plan->crash_time)) {
        draft->now += plan->pause;
    }
}

/* The requests go on during a partition. */
static void add_partition(Draft *draft)
{
    const EventsPlan *plan = draft->plan;
    if (plan->partition == 0) {
        return;
    }
    const double start = isnan(plan->partition_time) ? draft->now : plan->partition_time;
    const double members = presence_count_at(draft->presence, round_time(start));
    draft->cut_off_count = (uint32_t)fmax(1, round(plan->partition * members));
    add_slot(draft, start, KIND_DISCONNECT, 0);
    add_slot(draft, start + plan->partition_length, KIND_RECONNECT, 0);
    if (isnan(plan->partition_time)) {
        draft->now += plan->pause;
    }
}

static int earliest_first(const void *left, const void *right)
{
    const double left_time = ((const Slot *)left)->time;
    const double right_time = ((const Slot *)right)->time;
    return (left_time > right_time) - (left_time < right_time);
}

static void lay_out_slots(Draft *draft, double horizon)
{
    const EventsPlan *plan = draft->plan;
    draft->now =
        isnan(plan->start) ? presence_last_change(draft->presence) + plan->pause : plan->start;
    /* Half of the time that is left, so that Poisson arrivals fit too. */
    const double room = (horizon - draft->now - PHASE_COUNT * plan->pause) / 2;
    const double fitting_rate = room > 0 ? ceil((double)count_paced(plan) / room) : 1;
    draft->rate = isnan(plan->rate) ? fmax(1, fitting_rate) : plan->rate;
    add_offers(draft);
    add_paced(draft, (uint64_t[KIND_COUNT]){[KIND_PUT] = plan->stores});
    add_crashes(draft);
    add_partition(draft);
    add_paced(draft, (uint64_t[KIND_COUNT]){[KIND_LOOKUP] = plan->lookups,
                                            [KIND_GET] = plan->stores,
                                            [KIND_BROADCAST] = plan->broadcasts,
                                            [KIND_SEARCH] = plan->searches});
    g_array_sort(draft->slots, earliest_first);
}

static void append_key(const Draft *draft, uint64_t key, GString *text)
{
    const uint32_t bits = (uint32_t)draft->plan->bits;
    g_string_append(text, bits == 0 ? " key-" : " ");
    text_append_number(text, key & largest_id(bits == 0 ? 32 : bits));
}

/*
 * Distinct, so that no put overwrites another. Names are hashed by the overlay, so any distinct
 * ones are uniform, and an odd step gives those. Numbers are keys as they stand, and are drawn.
 */
static void draw_stored_keys(Draft *draft, uint64_t key)
{
    const EventsPlan *plan = draft->plan;
    g_autoptr(GRand) random = random_stream(plan->seed, "keys");
    IdTable drawn = id_table_new(plan->bits > 0 ? (uint32_t)plan->stores : 0);
    for (uint32_t i = 0; i < plan->stores; i++) {
        if (plan->bits > 0) {
            const uint64_t mask = largest_id((uint32_t)plan->bits);
            while (id_table_find(&drawn, key & mask) != ID_ABSENT) {
                key = random_bits(random);
            }
            id_table_add(&drawn, key & mask, i);
        }
        ids_append(&draft->stored_keys, key);
        key += plan->bits == 0 ? UINT64_C(0x9E3779B97F4A7C15) : 0;
    }
    id_table_clear(&drawn);
}

static void append_arguments(const Draft *draft, const Slot *slot, NodeId node, GString *text)
{
    if (slot->kind == KIND_LOOKUP) {
        append_key(draft, draft->plan->has_opposite_keys ? ~node : random_bits(draft->random),
                   text);
    } else if (slot->kind == KIND_GET) {
        append_key(draft, draft->stored_keys.items[slot->number], text);
    } else if (slot->kind == KIND_PUT) {
        append_key(draft, draft->stored_keys.items[slot->number], text);
        g_string_append_printf(text, " value-%u", slot->number);
    } else if (slot->kind == KIND_BROADCAST && draft->plan->gives_broadcast_bytes) {
        g_string_append_printf(text, " %" PRIu64, draft->plan->broadcast_bytes);
    } else if (slot->kind == KIND_OFFER) {
        g_string_append_printf(text, " service-%u", slot->number);
    } else if (slot->kind == KIND_DISCONNECT) {
        g_string_append(text, " island");
    } else if (slot->kind == KIND_SEARCH) {
        g_string_append_printf(text, " service-%u",
                               random_below(draft->random, (uint32_t)draft->plan->services));
    }
}

static void write_line(const Draft *draft, const Slot *slot, NodeId node, GString *text)
{
    text_append_real(text, slot->time);
    g_string_append_c(text, ' ');
    text_append_number(text, node);
    g_string_append_c(text, ' ');
    g_string_append(text, kind_name(slot->kind));
    append_arguments(draft, slot, node, text);
    g_string_append_c(text, '\n');
}

static bool write_for_members(const Draft *draft, const Slot *slot, GString *text, GError **error)
{
    const uint32_t count = slot->kind == KIND_OFFER        ? draft->providers
                           : slot->kind == KIND_DISCONNECT ? draft->cut_off_count
                                                           : 1;
    g_autoptr(GPtrArray) taken = g_ptr_array_new();
    for (uint32_t i = 0; i < count; i++) {
        const NodeSpec *node = presence_take(draft->presence, draft->random, slot->time);
        if (node == NULL) {
            return fail(error,
                        "no member is left for a %s at %.15g s; ask for fewer crashes, or for a "
                        "--start at least --pause after the first join",
                        kind_name(slot->kind), slot->time);
        }
        g_ptr_array_add(taken, (void *)node);
        write_line(draft, slot, node->id, text);
        if (slot->kind == KIND_CRASH) {
            g_ptr_array_add(draft->crashed, (void *)node);
        } else if (slot->kind == KIND_DISCONNECT) {
            ids_append(draft->cut_off, node->id);
        }
    }
    for (uint32_t i = 0; slot->kind != KIND_CRASH && i < count; i++) {
        presence_put_back(draft->presence, taken->pdata[i]);
    }
    return true;
}

static bool write_slot(const Draft *draft, const Slot *slot, GString *text, GError **error)
{
    if (slot->kind == KIND_REJOIN) {
        /* Past its deadline, a node would come back for good. */
        const NodeSpec *node = draft->crashed->pdata[slot->number];
        if (!presence_is_leaving(draft->presence, node, slot->time)) {
            write_line(draft, slot, node->id, text);
        }
    } else if (slot->kind == KIND_RECONNECT) {
        for (uint32_t i = 0; i < draft->cut_off->count; i++) {
            write_line(draft, slot, draft->cut_off->items[i], text);
        }
    } else {
        return write_for_members(draft, slot, text, error);
    }
    return true;
}

static bool check_slots(const Draft *draft, const char *path, double horizon, GError **error)
{
    const GArray *slots = draft->slots;
    if (slots->len == 0) {
        return fail(error, "no event is asked for; give --lookups, --stores, --broadcasts, "
                           "--searches, --crashes, --crash-fraction or --partition");
    }
    const double last = g_array_index(slots, Slot, slots->len - 1).time;
    if (last > horizon) {
        return fail_at(error, path, 0,
                       "the last event, at %.15g s, would be after the horizon at %.15g s; give an "
                       "earlier --start or a higher --rate, or the deployment a later --deadline",
                       last, horizon);
    }
    return check_total(slots->len + 2.0 * draft->cut_off_count +
                           (double)draft->providers * (double)draft->plan->services,
                       error);
}

bool generate_events(const EventsPlan *plan, const char *deployment_path, GString *text,
                     GError **error)
{
    const ScenarioRules any_overlay = {
        .membership = MEMBERSHIP_MANY_FOUNDERS, .verbs = KIND_BIT(KIND_LEAVE), .id_bits = 64};
    g_auto(NodeIndex) index = {0};
    g_autoptr(Scenario) scenario =
        events_plan_check(plan, error)
            ? deployment_read(deployment_path, &plan->timing, &any_overlay, &index, error)
            : NULL;
    if (scenario == NULL) {
        return false;
    }
    g_autoptr(Presence) presence = presence_new(scenario, &index, plan->pause);
    g_autoptr(GRand) random = random_stream(plan->seed, "events");
    g_autoptr(GArray) slots = g_array_new(FALSE, FALSE, sizeof(Slot));
    g_autoptr(GPtrArray) crashed = g_ptr_array_new();
    IdList cut_off = {0};
    Draft draft = {plan, presence, random, slots, .crashed = crashed, .cut_off = &cut_off};
    draw_stored_keys(&draft, random_bits(random));
    lay_out_slots(&draft, scenario->horizon);
    bool is_written = check_slots(&draft, deployment_path, scenario->horizon, error);
    g_string_append(text, "# TIME NODE VERB [ARGUMENT...]\n");
    for (uint32_t i = 0; is_written && i < slots->len; i++) {
        is_written = write_slot(&draft, &g_array_index(slots, Slot, i), text, error);
    }
    ids_clear(&draft.stored_keys);
    ids_clear(&cut_off);
    return is_written;
}
