#include "scenario/deployment.h"

#include <inttypes.h>

enum {
    SHOWN_OF_CYCLE = 8
};

static bool check_ids(const char *path, const NodeIndex *index, uint32_t bits, GError **error)
{
    for (uint32_t i = 0; i < index->nodes->len; i++) {
        const NodeSpec *node = &g_array_index(index->nodes, NodeSpec, i);
        const NodeSpec *first = node_index_find(index, node->id);
        if (first != node) {
            return fail_at(error, path, node->line,
                           "the id %" PRIu64 " is used twice, first on line %u; give each node "
                           "its own",
                           node->id, first->line);
        }
        if (node->id > largest_id(bits)) {
            return fail_at(error, path, node->line,
                           "the id %" PRIu64 " is too wide: it does not fit in %u bits; use ids up "
                           "to %" PRIu64 ", or raise --bits",
                           node->id, bits, largest_id(bits));
        }
    }
    return true;
}

static bool check_founders(const char *path, const GArray *nodes, const ScenarioRules *rules,
                           GError **error)
{
    const NodeSpec *first = NULL;
    for (uint32_t i = 0; i < nodes->len; i++) {
        const NodeSpec *node = &g_array_index(nodes, NodeSpec, i);
        if (node->is_founder && first == NULL) {
            first = node;
        } else if (node->is_founder && rules->membership == MEMBERSHIP_ONE_FOUNDER) {
            return fail_at(error, path, node->line,
                           "two founders, %" PRIu64 " (line %u) and %" PRIu64 ", but a %s has "
                           "one; give the second four arguments (id, contact, start, deadline)",
                           first->id, first->line, node->id, rules->protocol);
        }
    }
    return first != NULL ||
           fail_at(error, path, 0,
                   "there is no founder; give the first node two arguments (id, deadline)");
}

static bool fail_on_cycle(const char *path, const NodeIndex *index, const NodeSpec *first,
                          GError **error)
{
    g_autoptr(GString) chain = g_string_new(NULL);
    const NodeSpec *node = first;
    uint32_t shown = 0;
    do {
        g_string_append_printf(chain, "%" PRIu64 " -> ", node->id);
        node = node_index_find(index, node->contact);
    } while (node != first && ++shown < SHOWN_OF_CYCLE);
    return fail_at(error, path, first->line,
                   "contacts in a cycle (%s%s%" PRIu64 "), so none of them can join; give one a "
                   "contact that leads to a founder",
                   chain->str, node == first ? "" : "... -> ", first->id);
}

/* Follows each chain of contacts until it meets a founder or an earlier chain. */
static bool check_contacts(const char *path, const GArray *specs, const NodeIndex *index,
                           GError **error)
{
    const NodeSpec *nodes = &g_array_index(specs, NodeSpec, 0);
    g_autofree uint32_t *chain_of = g_new0(uint32_t, specs->len);
    for (uint32_t chain = 1; chain <= specs->len; chain++) {
        const NodeSpec *node = &nodes[chain - 1];
        while (!node->is_founder && chain_of[node - nodes] == 0) {
            chain_of[node - nodes] = chain;
            const NodeSpec *contact = node_index_find(index, node->contact);
            if (contact == NULL) {
                return fail_at(error, path, node->line,
                               "unknown contact %" PRIu64 " for node %" PRIu64
                               "; name the id of a node of this file",
                               node->contact, node->id);
            }
            node = contact;
        }
        if (chain_of[node - nodes] == chain) {
            return fail_on_cycle(path, index, node, error);
        }
    }
    return true;
}

static bool check_all_stay(const char *path, const Scenario *scenario, const ScenarioRules *rules,
                           GError **error)
{
    for (uint32_t i = 0; i < scenario->nodes->len; i++) {
        const NodeSpec *node = &g_array_index(scenario->nodes, NodeSpec, i);
        if (node->deadline < scenario->horizon) {
            return fail_at(error, path, node->line,
                           "early departure of node %" PRIu64 " at %.15g, before the horizon "
                           "%.15g, but a %s %s; give all nodes one deadline, or lower "
                           "--until",
                           node->id, node->deadline, scenario->horizon, rules->protocol,
                           rules->membership == MEMBERSHIP_STATIC ? "is static"
                                                                  : "node cannot leave");
        }
    }
    return true;
}

bool deployment_check(const char *path, const Scenario *scenario, const ScenarioRules *rules,
                      GError **error)
{
    g_auto(NodeIndex) index = node_index_new(scenario);
    return deployment_check_indexed(path, scenario, &index, rules, error);
}

bool deployment_check_indexed(const char *path, const Scenario *scenario, const NodeIndex *index,
                              const ScenarioRules *rules, GError **error)
{
    return check_ids(path, index, rules->id_bits, error) &&
           check_founders(path, scenario->nodes, rules, error) &&
           check_contacts(path, scenario->nodes, index, error) &&
           ((rules->verbs & KIND_BIT(KIND_LEAVE)) != 0 || rules->deadlines_crash ||
            check_all_stay(path, scenario, rules, error));
}
