/* Finds another representative for a child, in place of one that is dead or has moved. */
#include "dst/repair/repair.h"

#include "dst/path.h"
#include "dst/reps.h"

enum {
    MOST_INFORMANTS = 8
};

typedef struct {
    Request request;
    FindRepBody wanted;
    IdList tried;
} Search;

static bool is_still_wanted(const DstNode *node, const FindRepBody *wanted)
{
    const IdList *row = table_row(&node->table, (uint32_t)wanted->stage);
    return dst_is_in_tree(node) && wanted->position < row->count &&
           row->items[wanted->position] == wanted->lost;
}

static void ask_next(void *state, Port *port, Request *request)
{
    DstNode *node = state;
    Search *search = (Search *)request;
    const uint32_t stage = (uint32_t)search->wanted.stage;
    if (!is_still_wanted(node, &search->wanted) || node->lock.is_survey) {
        return;
    }
    NodeId informant = 0;
    if (search->tried.count > MOST_INFORMANTS ||
        !reps_find_informant(&node->table, stage, &search->tried, &informant)) {
        const Step step = step_of(node, port);
        survey_start(&step, stage, node->table.self);
        return;
    }
    ids_append(&search->tried, informant);
    g_auto(Path) path = path_of(&node->table);
    request_ask(port, request,
                &(Letter){informant, DST_FIND_REP, WITH_BODY(search->wanted), WITH_LIST(path)},
                (RetryPolicy){node->settings->timeout_seconds, 1});
}

static void on_answer(void *state, Port *port, Request *request, const Message *answer)
{
    DstNode *node = state;
    const FindRepBody *wanted = &((const Search *)request)->wanted;
    if (!MESSAGE_BODY(answer, ValueBody)->value) {
        ask_next(node, port, request);
    } else if (is_still_wanted(node, wanted)) {
        /* By position: while two entries change places, one node stands in both. */
        table_set_bro(&node->table, (uint32_t)wanted->stage, (uint32_t)wanted->position,
                      message_sender(answer));
    }
}

static void clear_search(Request *request)
{
    ids_clear(&((Search *)request)->tried);
}

static const RequestKind SEARCH = {on_answer, ask_next, .clear = clear_search};

bool replace_is_under_way(const Inspection *inspection, uint32_t position)
{
    return inspection_open_requests(inspection, position, &SEARCH) > 0;
}

void replace_start(const Step *step, uint32_t stage, uint32_t position)
{
    Search *search = request_new(step->port, &SEARCH, sizeof(Search));
    search->wanted = (FindRepBody){.client = step->table->self,
                                   .stage = stage,
                                   .position = position,
                                   .lost = table_row(step->table, stage)->items[position]};
    ids_append(&search->tried, search->wanted.lost);
    ask_next(step->node, step->port, &search->request);
    if (search->request.ticket == NO_TICKET) {
        request_free(&search->request);
    }
}

/* A member of that child takes the client. Another passes the question to its own entry, once. */
void dst_on_find_rep(Step *step, const Message *message)
{
    const FindRepBody *wanted = MESSAGE_BODY(message, FindRepBody);
    const uint32_t stage = (uint32_t)wanted->stage;
    const Path client = message_ids(message);
    const IdList *row = table_row(step->table, stage);
    ValueBody answer = {.ticket = wanted->ticket};
    if (dst_is_in_tree(step->node) && wanted->position < row->count &&
        path_shares_group(path_relate(step->table, &client), stage)) {
        const NodeId entry = row->items[wanted->position];
        if (entry == step->table->self) {
            table_add_pred(step->table, stage, wanted->client);
            step->node->version++;
            answer.value = true;
        } else if (entry != wanted->lost && entry != wanted->client &&
                   message_sender(message) == wanted->client) {
            const Letter onward = message_readdress(message, entry);
            port_send(step->port, &onward);
            return;
        }
    }
    port_send(step->port, &(Letter){wanted->client, DST_REP, WITH_BODY(answer)});
}
