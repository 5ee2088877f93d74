#include "sim/inspection.h"

#include "base/prefetch.h"
#include "node/request.h"

#include <inttypes.h>

enum {
    FAULTS_KEPT = 20,
    LOOKAHEAD = 4,
};

void inspection_forget_peers(Inspection *inspection)
{
    for (uint32_t i = 0; inspection->peers != NULL && i < inspection->members.count; i++) {
        ids_clear(&inspection->peers[i]);
    }
    g_clear_pointer(&inspection->peers, g_free);
}

void inspection_clear(Inspection *inspection)
{
    inspection_forget_peers(inspection);
    for (uint32_t i = 0; inspection->operations == NULL && i < inspection->members.count; i++) {
        store_clear(&inspection->runtimes[i]->store);
        g_free(inspection->runtimes[i]);
    }
    g_free((void *)inspection->runtimes);
    if (inspection->operations == NULL) {
        ids_clear(&inspection->members);
    }
    ids_clear(&inspection->crashed);
    *inspection = (Inspection){0};
}

void inspection_check(const Inspection *inspection, Verdict *verdict)
{
    const ProtocolSettings *settings = inspection->settings;
    if (settings->protocol->check != NULL) {
        settings->protocol->check(settings->own, inspection, verdict);
    }
    if (settings->protocol->check_nodes != NULL && inspection->operations != NULL) {
        settings->protocol->check_nodes(settings->own, inspection, verdict);
    }
}

/* Callers mostly go through all members. */
static void look_ahead(const Inspection *inspection, uint32_t position, size_t bytes)
{
    if (position + LOOKAHEAD < inspection->members.count) {
        prefetch(inspection->runtimes[position + LOOKAHEAD], (ptrdiff_t)bytes);
    }
}

static bool find_member(const Inspection *inspection, NodeId node, uint32_t *position)
{
    *position = ids_lower_bound(&inspection->members, node);
    return *position < inspection->members.count && inspection->members.items[*position] == node;
}

const IdList *inspection_members(const Inspection *inspection)
{
    return &inspection->members;
}

static IdList *list_all_peers(const Inspection *inspection)
{
    IdList *peers = g_new0(IdList, inspection->members.count);
    for (uint32_t i = 0; i < inspection->members.count; i++) {
        inspection_list_peers(inspection, i, &peers[i]);
    }
    return peers;
}

void inspection_list_peers(const Inspection *inspection, uint32_t position, IdList *peers)
{
    const Protocol *protocol = inspection->settings->protocol;
    peers->count = 0;
    if (inspection->peers != NULL) {
        ids_extend(peers, &inspection->peers[position]);
    } else if (protocol->list_peers != NULL) {
        protocol->list_peers(inspection_node(inspection, position), peers);
    }
}

const Store *inspection_store_at(const Inspection *inspection, uint32_t position)
{
    assert(position < inspection->members.count);
    look_ahead(inspection, position, sizeof(NodeRuntime));
    return &inspection->runtimes[position]->store;
}

const IdList *inspection_peers(const Inspection *inspection, NodeId node)
{
    uint32_t position = 0;
    if (!find_member(inspection, node, &position)) {
        return NULL;
    }
    if (inspection->peers == NULL) {
        ((Inspection *)inspection)->peers = list_all_peers(inspection);
    }
    return &inspection->peers[position];
}

const Store *inspection_store(const Inspection *inspection, NodeId node)
{
    uint32_t position = 0;
    return find_member(inspection, node, &position) ? &inspection->runtimes[position]->store : NULL;
}

const void *inspection_node(const Inspection *inspection, uint32_t position)
{
    assert(inspection->operations != NULL && "a result folder has no nodes: use `check_nodes`");
    assert(position < inspection->members.count);
    look_ahead(inspection, position, inspection->busy_bytes);
    return inspection->runtimes[position]->node;
}

uint32_t inspection_open_requests(const Inspection *inspection, uint32_t position,
                                  const RequestKind *kind)
{
    assert(position < inspection->members.count);
    return requests_count(&inspection->runtimes[position]->requests, kind);
}

const IdList *inspection_crashed(const Inspection *inspection)
{
    return &inspection->crashed;
}

bool inspection_had_losses(const Inspection *inspection)
{
    return inspection->had_losses;
}

bool inspection_had_duplicates(const Inspection *inspection)
{
    return inspection->had_duplicates;
}

const Operations *inspection_operations(const Inspection *inspection)
{
    return inspection->operations;
}

void verdict_fault(Verdict *verdict, const char *format, ...)
{
    if (verdict->fault_count++ >= FAULTS_KEPT) {
        return;
    }
    if (verdict->faults == NULL) {
        verdict->faults = g_ptr_array_new_with_free_func(g_free);
    }
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(verdict->faults, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void verdict_stale(Verdict *verdict)
{
    verdict->stale++;
}

uint64_t verdict_fault_count(const Verdict *verdict)
{
    return verdict->fault_count;
}

uint64_t verdict_stale_count(const Verdict *verdict)
{
    return verdict->stale;
}

void verdict_print(const Verdict *verdict)
{
    for (guint i = 0; verdict->faults != NULL && i < verdict->faults->len; i++) {
        fprintf(stderr, "  %s\n", (const char *)verdict->faults->pdata[i]);
    }
    if (verdict->fault_count > FAULTS_KEPT) {
        fprintf(stderr, "  and %" PRIu64 " more\n", verdict->fault_count - FAULTS_KEPT);
    }
}

void verdict_clear(Verdict *verdict)
{
    if (verdict->faults != NULL) {
        g_ptr_array_unref(verdict->faults);
    }
    *verdict = (Verdict){0};
}
