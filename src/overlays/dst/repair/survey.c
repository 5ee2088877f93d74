/*
 * A survey rebuilds one group. The surveyor asks every node that the group's tables name, holds
 * those that answer, and sends each its new rows. It goes up a stage when they make no valid group.
 */
#include "dst/repair/repair.h"

#include "dst/locking/locking.h"

enum {
    TIMEOUTS_BEFORE_ASKING_AGAIN = 2,
};

struct Survey {
    Attempt attempt;
    GHashTable *asked;  /* A set of ids, at this scope. */
    GHashTable *silent; /* Likewise, at any scope. */
    IdList seeds;       /* To be asked once the surveyor itself is held. */
    GPtrArray *survivors;
    uint32_t answers_due;
};

typedef struct {
    Request request;
    NodeId peer;
    bool is_pausing;
} Question;

static void on_answer(void *node, Port *port, Request *request, const Message *answer);
static void on_deadline(void *node, Port *port, Request *request);
static const RequestKind QUESTION = {.answered = on_answer, .timed_out = on_deadline};

static void free_survivor(void *data)
{
    Survivor *survivor = data;
    ids_clear(&survivor->path);
    ids_clear(&survivor->entries);
    g_free(survivor);
}

void survey_free(Survey *survey)
{
    g_hash_table_unref(survey->asked);
    g_hash_table_unref(survey->silent);
    ids_clear(&survey->seeds);
    g_ptr_array_unref(survey->survivors);
    g_free(survey);
}

static GHashTable *new_id_set(void)
{
    return g_hash_table_new_full(ids_hash, g_int64_equal, g_free, NULL);
}

static void send_question(const Step *step, Question *question)
{
    DstNode *node = step->node;
    const SurveyBody body = {.attempt = node->repair->survey->attempt};
    g_auto(Path) path = path_of(step->table);
    question->is_pausing = false;
    request_ask(step->port, &question->request,
                &(Letter){question->peer, DST_SURVEY, WITH_BODY(body), WITH_LIST(path)},
                dst_retry_policy(node->settings));
}

static void ask(const Step *step, NodeId peer)
{
    Survey *survey = step->node->repair->survey;
    if (g_hash_table_contains(survey->asked, &peer) ||
        g_hash_table_contains(survey->silent, &peer)) {
        return;
    }
    g_hash_table_add(survey->asked, g_memdup2(&peer, sizeof peer));
    survey->answers_due++;
    Question *question = request_new(step->port, &QUESTION, sizeof(Question));
    question->peer = peer;
    send_question(step, question);
}

static void ask_all(const Step *step, const IdList *peers)
{
    for (uint32_t i = 0; i < peers->count; i++) {
        ask(step, peers->items[i]);
    }
}

static void crawl(const Step *step, uint32_t scope)
{
    Survey *survey = step->node->repair->survey;
    survey->attempt.scope = scope < step->table->height - 1 ? scope : WHOLE_TREE;
    ask(step, step->table->self);
}

void survey_start(const Step *step, uint32_t scope, NodeId witness)
{
    DstNode *node = step->node;
    if (node->repair->survey != NULL || node->lock.is_survey || !dst_is_in_tree(node)) {
        return;
    }
    Survey *survey = g_new(Survey, 1);
    *survey = (Survey){.attempt = {{step->table->self, ++node->leader.attempts},
                                   .age = (uint64_t)(port_now(step->port) * G_USEC_PER_SEC)},
                       .asked = new_id_set(),
                       .silent = new_id_set(),
                       .survivors = g_ptr_array_new_with_free_func(free_survivor)};
    ids_append(&survey->seeds, witness);
    node->repair->survey = survey;
    node->repair->surveys++;
    crawl(step, scope);
}

/* If it is lost, the node finds out from its surveyor: see hold_check. */
static void release(const Step *step, NodeId peer, uint64_t serial)
{
    const AttemptId id = {step->table->self, serial};
    port_send(step->port, &(Letter){peer, DST_RELEASE, WITH_BODY(id)});
}

static void abandon(const Step *step)
{
    Survey *survey = g_steal_pointer(&step->node->repair->survey);
    step->node->repair->abandoned_seconds = port_now(step->port);
    request_cancel_all(step->port, &QUESTION);
    for (guint i = 0; i < survey->survivors->len; i++) {
        release(step, ((const Survivor *)survey->survivors->pdata[i])->id,
                survey->attempt.id.serial);
    }
    survey_free(survey);
}

static void install(const Step *step, const GArray *tables)
{
    Repair *repair = step->node->repair;
    const Attempt *attempt = &repair->survey->attempt;
    for (guint i = 0; i < tables->len; i++) {
        const Table *table = &g_array_index(tables, Table, i);
        const InstallBody body = {attempt->id, table->height, attempt->scope == WHOLE_TREE};
        IdList list = {0};
        hold_pack_table(table, &list);
        step_send(step, &(Letter){table->self, DST_INSTALL, WITH_BODY(body), WITH_LIST(list)});
        ids_clear(&list);
    }
    repair->installed_serial = attempt->id.serial;
    repair->installed_seconds = port_now(step->port);
    survey_free(g_steal_pointer(&repair->survey));
}

/* Everyone is asked again, since each must name its wider rows and learn the survey's new rank. */
static void widen(const Step *step, uint32_t scope)
{
    Survey *survey = step->node->repair->survey;
    for (guint i = 0; i < survey->survivors->len; i++) {
        ids_append(&survey->seeds, ((const Survivor *)survey->survivors->pdata[i])->id);
    }
    g_ptr_array_set_size(survey->survivors, 0);
    g_hash_table_remove_all(survey->asked);
    crawl(step, scope);
}

static void conclude(const Step *step)
{
    const Survey *survey = step->node->repair->survey;
    const uint32_t scope = (uint32_t)survey->attempt.scope;
    g_autoptr(GArray) tables =
        repair_plan_make(step, survey->survivors, scope == WHOLE_TREE ? 0 : scope + 1);
    if (tables != NULL) {
        install(step, tables);
    } else {
        widen(step, scope + 1);
    }
}

static void count_answer(const Step *step)
{
    if (--step->node->repair->survey->answers_due == 0) {
        conclude(step);
    }
}

static void add_survivor(const Step *step, const Message *answer)
{
    Survey *survey = step->node->repair->survey;
    const IdList path = MESSAGE_PART(answer, SurveyAnswerBody, path);
    const IdList entries = MESSAGE_PART(answer, SurveyAnswerBody, entries);
    const IdList preds = MESSAGE_REST(answer, SurveyAnswerBody);
    Survivor *survivor = g_new(Survivor, 1);
    *survivor = (Survivor){.id = message_sender(answer)};
    ids_extend(&survivor->path, &path);
    ids_extend(&survivor->entries, &entries);
    g_ptr_array_add(survey->survivors, survivor);
    ask_all(step, &survey->seeds);
    ids_clear(&survey->seeds);
    ask_all(step, &entries);
    ask_all(step, &preds);
}

static void on_answer(void *node, Port *port, Request *request, const Message *answer)
{
    const Step step = step_of(node, port);
    const uint64_t verdict = MESSAGE_BODY(answer, SurveyAnswerBody)->answer;
    if (verdict == HOLD_REFUSED ||
        (verdict != HOLD_GRANTED && message_sender(answer) == step.table->self)) {
        abandon(&step);
    } else if (verdict == HOLD_LATER) {
        ((Question *)request)->is_pausing = true;
        request_open(port, request);
        request_set_deadline(port, request,
                             TIMEOUTS_BEFORE_ASKING_AGAIN * step.node->settings->timeout_seconds);
    } else {
        if (verdict == HOLD_GRANTED) {
            add_survivor(&step, answer);
        }
        count_answer(&step);
    }
}

static void on_deadline(void *node, Port *port, Request *request)
{
    const Step step = step_of(node, port);
    Question *question = (Question *)request;
    if (question->is_pausing) {
        send_question(&step, question);
        return;
    }
    g_hash_table_add(step.node->repair->survey->silent, g_memdup2(&question->peer, sizeof(NodeId)));
    count_answer(&step);
}

static bool is_running(const Step *step, uint64_t serial)
{
    const Repair *repair = step->node->repair;
    const RetryPolicy retry_policy = dst_retry_policy(step->node->settings);
    return (repair->survey != NULL && repair->survey->attempt.id.serial == serial) ||
           (repair->installed_serial == serial &&
            port_now(step->port) <
                repair->installed_seconds + retry_policy.tries * retry_policy.timeout_seconds);
}

void dst_on_survey_answer(Step *step, const Message *message)
{
    const SurveyAnswerBody *body = MESSAGE_BODY(message, SurveyAnswerBody);
    if (!request_answer(step->port, body->ticket, message) && body->answer == HOLD_GRANTED &&
        !is_running(step, body->serial)) {
        release(step, message_sender(message), body->serial);
    }
}

void dst_on_survey_check(Step *step, const Message *message)
{
    const ValueBody *asked = MESSAGE_BODY(message, ValueBody);
    const ValueBody body = {asked->ticket, is_running(step, asked->value)};
    Repair *repair = step->node->repair;
    repair->has_forgotten_a_hold |=
        !body.value &&
        port_now(step->port) > repair->abandoned_seconds + step->node->settings->timeout_seconds;
    port_send(step->port, &(Letter){message_sender(message), DST_SURVEY_STATUS, WITH_BODY(body)});
}
