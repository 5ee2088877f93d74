#include "node/branches.h"

enum {
    MOST_TRIED = 64 /* Bounds the search for a part that has died whole. */
};

/* A part whose node did not answer. */
typedef struct {
    uint64_t scope;
    uint64_t place; /* That node's id, unless branches_add_at gave another. */
    IdList tried;   /* Nodes that did not answer, or that have been asked already. */
} Gap;

typedef struct {
    Request request;
    Message *letter;
    Gap gap;
    IdList advisers; /* Those whose advice is being followed, the latest last. */
    BranchAbandoned abandoned;
} Branch;

static void on_answer(void *node, Port *port, Request *request, const Message *answer);
static void on_silence(void *node, Port *port, Request *request);

static void clear_branch(Request *request)
{
    g_free(((Branch *)request)->letter);
    ids_clear(&((Branch *)request)->gap.tried);
    ids_clear(&((Branch *)request)->advisers);
}

static const RequestKind BRANCH = {on_answer, on_silence, .clear = clear_branch};

TraversalService branches_service(Port *port)
{
    const NodeRuntime *runtime = port_runtime(port);
    const Protocol *protocol = runtime->settings->protocol;
    return protocol->service != NULL ? protocol->service(runtime->node, port) : TRAVERSAL_SERVED;
}

static DetourKind find_detour(Port *port, const Gap *gap, NodeId *peer)
{
    const NodeRuntime *runtime = port_runtime(port);
    const Protocol *protocol = runtime->settings->protocol;
    return protocol->detour == NULL || branches_service(port) == TRAVERSAL_HAS_LEFT
               ? DETOUR_UNKNOWN
               : protocol->detour(runtime->node, gap->place, gap->scope, &gap->tried, peer);
}

static void follow(Branch *branch, Port *port, DetourKind kind, NodeId peer)
{
    Gap *gap = &branch->gap;
    if (kind == DETOUR_UNKNOWN || kind == DETOUR_EMPTY || gap->tried.count > MOST_TRIED) {
        if (branch->abandoned != NULL) {
            branch->abandoned(port, branch->letter);
        }
        return;
    }
    if (kind == DETOUR_COVER) {
        const Letter letter = message_readdress(branch->letter, peer);
        request_ask_receipt(port, &branch->request, &letter);
    } else {
        const DetourBody body = {.scope = gap->scope, .place = gap->place};
        request_ask(port, &branch->request,
                    &(Letter){peer, MESSAGE_DETOUR, WITH_BODY(body), WITH_LIST(gap->tried)},
                    port_runtime(port)->settings->retry_policy);
    }
    ids_append(&gap->tried, peer);
}

/* A node whose advice led nowhere may have more, now that it can be told so. */
static void go_round(Branch *branch, Port *port)
{
    if (branch->advisers.count > 0) {
        follow(branch, port, DETOUR_ASK, branch->advisers.items[--branch->advisers.count]);
        return;
    }
    NodeId peer = 0;
    const DetourKind kind = find_detour(port, &branch->gap, &peer);
    follow(branch, port, kind, peer);
}

static void on_silence(G_GNUC_UNUSED void *node, Port *port, Request *request)
{
    port_report_timeout(port);
    go_round((Branch *)request, port);
}

static void on_answer(G_GNUC_UNUSED void *node, Port *port, Request *request, const Message *answer)
{
    Branch *branch = (Branch *)request;
    if (answer->type == MESSAGE_RECEIPT) {
        if (MESSAGE_BODY(answer, ReceiptBody)->is_refused) {
            go_round(branch, port);
        }
        return;
    }
    const DetourAnswerBody *body = MESSAGE_BODY(answer, DetourAnswerBody);
    if (body->kind == DETOUR_UNKNOWN) {
        go_round(branch, port);
    } else {
        if (body->peer != answer->from) {
            ids_append(&branch->advisers, answer->from);
        }
        follow(branch, port, (DetourKind)body->kind, body->peer);
    }
}

void branches_on_detour(Port *port, const Message *message)
{
    const DetourBody *body = MESSAGE_BODY(message, DetourBody);
    const Gap gap = {body->scope, body->place, message_ids(message)};
    DetourAnswerBody answer = {.ticket = body->ticket};
    answer.kind = find_detour(port, &gap, &answer.peer);
    port_send(port, &(Letter){message->from, MESSAGE_DETOUR_ANSWER, WITH_BODY(answer)});
}

void branches_add_at(Branches *branches, NodeId peer, uint64_t scope, uint64_t place)
{
    Port *port = branches->port;
    *branches->scope = scope;
    branches->letter.to = peer;
    branches->count++;
    if (!branches->is_careful || peer == port_self(port)) {
        port_send(port, &branches->letter);
        return;
    }
    Branch *branch = request_new(port, &BRANCH, sizeof(Branch));
    branch->letter = message_new(port_self(port), port_operation(port), &branches->letter);
    branch->gap = (Gap){scope, .place = place};
    branch->abandoned = branches->abandoned;
    ids_append(&branch->gap.tried, port_self(port));
    follow(branch, port, DETOUR_COVER, peer);
}

void branches_add(Branches *branches, NodeId peer, uint64_t scope)
{
    branches_add_at(branches, peer, scope, peer);
}

void branches_mark_unfinished(Branches *branches)
{
    branches->is_unfinished = true;
}

uint64_t branches_last_frontier(const Branches *branches)
{
    return branches->last_frontier;
}

void branches_set_frontier(Branches *branches, uint64_t frontier)
{
    branches->frontier = frontier;
}

void branches_send_carefully(Port *port, const Letter *letter)
{
    static const RequestKind lone = {0};
    request_ask_receipt(port, request_new(port, &lone, sizeof(Request)), letter);
}
