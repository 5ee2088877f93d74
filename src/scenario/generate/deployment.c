#include "scenario/generate/deployment.h"

#include "base/random.h"
#include "base/text.h"
#include "ringtree/extended/id_table.h"
#include "scenario/deployment.h"
#include "scenario/generate/availability.h"
#include "scenario/generate/platform.h"
#include "scenario/input_limits.h"
#include "scenario/platform/platform.h"

#include <inttypes.h>
#include <math.h>

static const double CLOSING_SECONDS = 1000;
static const double USUAL_SHAPES[] = {[LIFETIME_WEIBULL] = 0.5, [LIFETIME_PARETO] = 2};

/* Until they are written, nodes go by their position, and stay for ever. */
typedef struct {
    uint32_t contact;
    uint32_t seat; /* Seats take the hosts in turn. */
    double start;
    double deadline;
} Incarnation;

typedef struct {
    const DeploymentPlan *plan;
    GArray *incarnations;
    GArray *present; /* Positions. In the churn, it also holds some that have left. */
    double now;      /* The end of the latest phase. */
    uint32_t seats;
} Draft;

static Incarnation *incarnation_at(const Draft *draft, uint32_t position)
{
    return &g_array_index(draft->incarnations, Incarnation, position);
}

static uint64_t count_leavers(const DeploymentPlan *plan)
{
    return (uint64_t)round(plan->leave_fraction * (double)plan->nodes);
}

static uint32_t add_incarnation(Draft *draft, uint32_t contact, double start)
{
    const bool uses_founder = draft->plan->contacts == CONTACTS_FOUNDER;
    const Incarnation incarnation = {uses_founder ? 0 : contact, draft->incarnations->len,
                                     round_time(start), INFINITY};
    g_array_append_val(draft->incarnations, incarnation);
    return draft->incarnations->len - 1;
}

static void build_up(Draft *draft)
{
    const DeploymentPlan *plan = draft->plan;
    g_autoptr(GRand) random = random_stream(plan->seed, "contacts");
    for (uint32_t i = 0; i < plan->nodes; i++) {
        const bool is_founder = i < plan->founders;
        draft->now = is_founder ? 0 : (double)(i - plan->founders + 1) * plan->interval;
        add_incarnation(draft, is_founder ? 0 : random_below(random, i), draft->now);
        g_array_append_val(draft->present, i);
    }
}

static void add_departures(Draft *draft)
{
    g_autoptr(GRand) random = random_stream(draft->plan->seed, "departures");
    const double start = draft->now;
    for (uint64_t i = 1; i <= count_leavers(draft->plan); i++) {
        draft->now = start + (double)i * draft->plan->interval;
        incarnation_at(draft, draw_out(random, draft->present))->deadline = round_time(draft->now);
    }
}

/* A node that is there at that time, or else the first: the engine then names another. */
static uint32_t draw_contact(const Draft *draft, GRand *random, GArray *candidates, double time)
{
    while (candidates->len > 0) {
        const uint32_t contact = draw_out(random, candidates);
        if (incarnation_at(draft, contact)->deadline > time) {
            g_array_append_val(candidates, contact);
            return contact;
        }
    }
    return 0;
}

/* Times play no part in the draws, so the same operations come at any --burst-interval. */
static void add_burst(Draft *draft)
{
    const DeploymentPlan *plan = draft->plan;
    g_autoptr(GRand) random = random_stream(plan->seed, "burst");
    g_autoptr(GArray) earlier = g_array_copy(draft->present);
    const uint32_t first_newcomer = draft->incarnations->len;
    const uint32_t total = (uint32_t)(plan->burst_joins + plan->burst_leaves);
    const double start = draft->now + plan->pause;
    uint64_t joins_left = plan->burst_joins;
    for (uint32_t i = 0; i < total; i++) {
        draft->now = start + i * plan->burst_interval;
        if (random_below(random, total - i) < joins_left) {
            add_incarnation(draft, draw_contact(draft, random, earlier, -1), draft->now);
            joins_left--;
        } else {
            incarnation_at(draft, draw_out(random, draft->present))->deadline =
                round_time(draft->now);
        }
    }
    for (uint32_t i = first_newcomer; i < draft->incarnations->len; i++) {
        g_array_append_val(draft->present, i);
    }
}

/* A node that would outlive the churn stays. */
static void set_lifetime(const Draft *draft, GRand *random, double mean, Incarnation *incarnation,
                         double birth)
{
    const DeploymentPlan *plan = draft->plan;
    const double shape = isnan(plan->shape) ? USUAL_SHAPES[plan->lifetime] : plan->shape;
    const double death = birth + draw_lifetime(random, plan->lifetime, mean, shape);
    incarnation->deadline = death < draft->now ? round_time(death) : INFINITY;
}

static void add_churn(Draft *draft)
{
    const DeploymentPlan *plan = draft->plan;
    g_autoptr(GRand) random = random_stream(plan->seed, "churn");
    const double start = draft->now + plan->pause;
    const double gap = 1 / plan->churn_rate;
    const double mean =
        isnan(plan->mean_lifetime) ? draft->present->len * gap : plan->mean_lifetime;
    draft->now = start + plan->churn_duration;
    for (uint32_t i = 0; i < draft->present->len; i++) {
        set_lifetime(draft, random, mean,
                     incarnation_at(draft, g_array_index(draft->present, uint32_t, i)), start);
    }
    double time = start + draw_exponential(random, gap);
    while (time < draft->now && draft->incarnations->len <= MOST_NODES) {
        const uint32_t newcomer =
            add_incarnation(draft, draw_contact(draft, random, draft->present, time), time);
        set_lifetime(draft, random, mean, incarnation_at(draft, newcomer), time);
        g_array_append_val(draft->present, newcomer);
        time += draw_exponential(random, gap);
    }
}

static void add_phases(Draft *draft)
{
    build_up(draft);
    add_departures(draft);
    add_burst(draft);
    if (draft->plan->churn_rate > 0) {
        add_churn(draft);
    }
    draft->seats = draft->incarnations->len;
}

/* Keeps the sessions within the window, and returns its end. */
static double cut_to_window(const DeploymentPlan *plan, GArray *sessions)
{
    Session *all = (Session *)sessions->data;
    double end = 0;
    for (guint i = 0; i < sessions->len; i++) {
        end = fmax(end, all[i].end);
    }
    end = fmin(end, plan->from_seconds + plan->duration);
    guint kept = 0;
    for (guint i = 0; i < sessions->len; i++) {
        if (all[i].end > plan->from_seconds && all[i].start < end &&
            (plan->peers == 0 || all[i].peer < plan->peers)) {
            all[kept++] = all[i];
        }
    }
    g_array_set_size(sessions, kept);
    return end;
}

/* The first `online` are there when the window opens. Those that outlast it stay. */
static void add_sessions(Draft *draft, const GArray *sessions, uint32_t online, double end)
{
    const DeploymentPlan *plan = draft->plan;
    g_autoptr(GRand) random = random_stream(plan->seed, "contacts");
    const double shift = plan->warm_up - plan->from_seconds;
    for (uint32_t i = 0; i < sessions->len; i++) {
        const Session *session = &g_array_index(sessions, Session, i);
        const double start = i < online ? plan->warm_up * i / online : session->start + shift;
        Incarnation *incarnation = incarnation_at(
            draft,
            add_incarnation(draft, draw_contact(draft, random, draft->present, start), start));
        incarnation->seat = session->peer;
        incarnation->deadline = session->end < end ? round_time(session->end + shift) : INFINITY;
        g_array_append_val(draft->present, i);
    }
    draft->now = end + shift;
}

static bool add_trace(Draft *draft, GError **error)
{
    const DeploymentPlan *plan = draft->plan;
    g_autofree char *text = text_read(plan->availability, error);
    g_autoptr(Availability) trace =
        text == NULL ? NULL : availability_parse(plan->availability, text, error);
    if (trace == NULL) {
        return false;
    }
    const double end = cut_to_window(plan, trace->sessions);
    const Session *sessions = (const Session *)trace->sessions->data;
    if (trace->sessions->len == 0) {
        return fail_at(
            error, plan->availability, 0,
            "no peer is online in the window from %.15g s; move it with --from, or widen it",
            plan->from_seconds);
    }
    uint32_t online = 0;
    while (online < trace->sessions->len && sessions[online].start <= plan->from_seconds) {
        online++;
    }
    if (plan->founders > MAX(online, 1)) {
        return fail(error,
                    "--founders %" PRIu64
                    " exceeds the %u peer%s online when the window opens; lower it",
                    plan->founders, online, plural(online));
    }
    if (online == 0) {
        warn_user("no peer is online when the window opens, so the first one founds the overlay "
                  "%.15g s early",
                  sessions[0].start - plan->from_seconds);
    }
    add_sessions(draft, trace->sessions, online, end);
    draft->seats = plan->peers > 0 ? MIN(trace->peers, (uint32_t)plan->peers) : trace->peers;
    return true;
}

static bool check_population(const DeploymentPlan *plan, double count, GError **error)
{
    if (count > MOST_NODES) {
        return fail(error, "%.0f nodes in all are beyond the limit of %d; ask for fewer", count,
                    MOST_NODES);
    }
    return count <= ldexp(1, (int)plan->bits) ||
           fail(error, "%.0f distinct ids do not fit in %" PRIu64 " bits; raise --bits", count,
                plan->bits);
}

bool deployment_plan_check(const DeploymentPlan *plan, GError **error)
{
    if (plan->availability != NULL) {
        return true;
    }
    if (plan->founders > plan->nodes) {
        return fail(error,
                    "--founders %" PRIu64 " exceeds --nodes %" PRIu64 ", which counts them; "
                    "raise --nodes",
                    plan->founders, plan->nodes);
    }
    const uint64_t remaining = plan->nodes - count_leavers(plan);
    if (plan->burst_leaves > remaining) {
        return fail(error,
                    "--burst-leaves %" PRIu64 " exceeds the %" PRIu64 " node%s there; lower it",
                    plan->burst_leaves, remaining, plural(remaining));
    }
    if (plan->lifetime == LIFETIME_PARETO && plan->shape <= 1) {
        return fail(error, "a Pareto law with --shape %g has no mean; give a shape above 1",
                    plan->shape);
    }
    if (plan->lifetime == LIFETIME_EXPONENTIAL && !isnan(plan->shape)) {
        return fail(error, "--shape needs --lifetime weibull or pareto; choose one");
    }
    const double arrivals = plan->churn_rate > 0 ? plan->churn_rate * plan->churn_duration : 0;
    return check_population(plan, (double)(plan->nodes + plan->burst_joins) + arrivals, error);
}

static bool choose_deadline(const Draft *draft, double *deadline, GError **error)
{
    const DeploymentPlan *plan = draft->plan;
    const double room = MAX(CLOSING_SECONDS, 10 * plan->interval);
    *deadline = isnan(plan->deadline) ? ceil(draft->now + room) : plan->deadline;
    if (*deadline > MOST_SECONDS) {
        return fail(error, "the deadline %g is beyond the limit of %g s; shorten the intervals",
                    *deadline, MOST_SECONDS);
    }
    return *deadline > round_time(draft->now) ||
           fail(error, "--deadline %.15g is not after the last operation, at %.15g; raise it",
                *deadline, round_time(draft->now));
}

/* The first ids are the same whatever the count. */
static NodeId *draw_ids(const DeploymentPlan *plan, uint32_t count)
{
    g_autoptr(GRand) random = random_stream(plan->seed, "identifiers");
    IdTable taken = id_table_new(count);
    NodeId *ids = g_new(NodeId, count);
    for (uint32_t i = 0; i < count;) {
        ids[i] =
            plan->has_sequential_ids ? i : random_bits(random) & largest_id((uint32_t)plan->bits);
        if (id_table_find(&taken, ids[i]) == ID_ABSENT) {
            id_table_add(&taken, ids[i], i);
            i++;
        }
    }
    id_table_clear(&taken);
    return ids;
}

/* Names, to use in turn. A platform's are shuffled, so that a few nodes spread over its sites. */
static GPtrArray *choose_hosts(const DeploymentPlan *plan, uint32_t seats, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    if (plan->platform == NULL) {
        const uint64_t host_count = plan->hosts > 0              ? plan->hosts
                                    : plan->availability != NULL ? seats
                                                                 : MIN(plan->nodes, MOST_HOSTS);
        for (uint32_t i = 0; i < MIN(host_count, seats); i++) {
            g_ptr_array_add(names, g_strdup_printf(GENERATED_HOST_PREFIX "%u", i));
        }
        return g_steal_pointer(&names);
    }
    g_autoptr(Platform) platform = platform_read(plan->platform, NULL, error);
    if (platform == NULL) {
        return NULL;
    }
    g_autoptr(GRand) random = random_stream(plan->seed, "hosts");
    g_autoptr(GPtrArray) unused = g_ptr_array_copy(platform->topology->hosts, NULL, NULL);
    while (unused->len > 0 && names->len < seats) {
        /* The founder gets the first host, which a platform with failures tends to spare. */
        const uint32_t position = names->len == 0 ? 0 : random_below(random, unused->len);
        const NetPoint *host = g_ptr_array_steal_index_fast(unused, position);
        g_ptr_array_add(names, g_strdup(host->name));
    }
    return g_steal_pointer(&names);
}

#define NEXT_ARGUMENT "\"/><argument value=\""

static void write_nodes(const Draft *draft, const GPtrArray *hosts, double deadline, GString *xml)
{
    g_autofree NodeId *ids = draw_ids(draft->plan, draft->incarnations->len);
    g_string_append(xml,
                    XML_OPENING "  <!-- A founder has an id and a deadline; any other node, an "
                                "id, a contact, a start and a deadline. -->\n");
    for (uint32_t i = 0; i < draft->incarnations->len && xml->len <= MOST_DEPLOYMENT_BYTES; i++) {
        const Incarnation *incarnation = incarnation_at(draft, i);
        g_string_append(xml, "  <actor");
        xml_append_attribute(xml, "host", hosts->pdata[incarnation->seat % hosts->len]);
        g_string_append(xml, " function=\"node\"><argument value=\"");
        text_append_number(xml, ids[i]);
        if (i >= draft->plan->founders) {
            g_string_append(xml, NEXT_ARGUMENT);
            text_append_number(xml, ids[incarnation->contact]);
            g_string_append(xml, NEXT_ARGUMENT);
            text_append_real(xml, incarnation->start);
        }
        g_string_append(xml, NEXT_ARGUMENT);
        text_append_real(xml, MIN(incarnation->deadline, deadline));
        g_string_append(xml, "\"/></actor>\n");
    }
    g_string_append(xml, "</platform>\n");
}

bool generate_deployment(const DeploymentPlan *plan, GString *xml, GError **error)
{
    if (!deployment_plan_check(plan, error)) {
        return false;
    }
    g_autoptr(GArray) incarnations = g_array_new(FALSE, FALSE, sizeof(Incarnation));
    g_autoptr(GArray) present = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    Draft draft = {plan, incarnations, present, 0, 0};
    if (plan->availability == NULL) {
        add_phases(&draft);
    } else if (!add_trace(&draft, error)) {
        return false;
    }
    double deadline = 0;
    if (!check_population(plan, incarnations->len, error) ||
        !choose_deadline(&draft, &deadline, error)) {
        return false;
    }
    g_autoptr(GPtrArray) hosts = choose_hosts(plan, draft.seats, error);
    if (hosts != NULL) {
        write_nodes(&draft, hosts, deadline, xml);
    }
    return hosts != NULL &&
           (xml->len <= MOST_DEPLOYMENT_BYTES ||
            fail(error,
                 "the deployment would be beyond the limit of %zu GiB; ask for fewer nodes, "
                 "or shorten the hosts' names",
                 MOST_DEPLOYMENT_BYTES >> 30));
}
