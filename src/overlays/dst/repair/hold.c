/* A node's side of a survey: it answers, and stays held until `install` or `release`. */
#include "dst/repair/repair.h"

#include "dst/locking/locking.h"
#include "dst/path.h"

enum {
    /* More than a survey waits before it asks again, by which time the check has been answered. */
    TIMEOUTS_OF_TRUST = 4
};

uint32_t hold_scope_of_transaction(const Lock *lock)
{
    return lock->spans_root ? WHOLE_TREE : (uint32_t)lock->holder.scope;
}

/* Surveys follow wait-die among themselves, and interrupt the transactions that they contain. */
static HoldAnswer judge(const DstNode *node, const Attempt *survey, const Path *surveyor)
{
    const Lock *lock = &node->lock;
    if (!dst_is_in_tree(node) ||
        (survey->scope != WHOLE_TREE &&
         !path_shares_group(path_relate(&node->table, surveyor), survey->scope))) {
        return HOLD_OUTSIDE;
    }
    if (!lock->is_held) {
        return HOLD_GRANTED;
    }
    if (!lock->is_survey) {
        return hold_scope_of_transaction(lock) <= survey->scope ? HOLD_GRANTED : HOLD_REFUSED;
    }
    if (lock->holder.id.leader == survey->id.leader) {
        return lock->holder.id.serial <= survey->id.serial ? HOLD_GRANTED : HOLD_REFUSED;
    }
    return lock_outranks(survey, &lock->holder) ? HOLD_LATER : HOLD_REFUSED;
}

static void describe(const Table *table, uint64_t scope, SurveyAnswerBody *body, IdList *list)
{
    *list = path_of(table);
    body->path = list->count;
    const uint32_t stages = (uint32_t)MIN(scope + 1, table->height);
    for (uint32_t stage = 0; stage < stages; stage++) {
        body->entries += ids_extend(list, table_row(table, stage));
    }
    for (uint32_t stage = 1; stage < stages; stage++) {
        ids_extend(list, table_preds(table, stage));
    }
}

/*
 * A survey that gives up may lose some releases. If those nodes went on refusing in its name, the
 * next survey would give up and do the same, and so on for ever. So a node refuses only for a
 * survey that it has lately seen running, and since the other began.
 */
static bool is_holder_in_doubt(const Step *step, const Attempt *survey)
{
    const DstNode *node = step->node;
    const double seen = node->repair->holder_seen_seconds;
    return node->lock.holder.id.leader != survey->id.leader &&
           node->lock.holder.id.leader != node->table.self &&
           (seen * G_USEC_PER_SEC < (double)survey->age ||
            port_now(step->port) > seen + TIMEOUTS_OF_TRUST * node->settings->timeout_seconds);
}

void dst_on_survey(Step *step, const Message *message)
{
    const SurveyBody *asked = MESSAGE_BODY(message, SurveyBody);
    const Attempt *survey = &asked->attempt;
    const Path surveyor = message_ids(message);
    SurveyAnswerBody body = {asked->ticket, survey->id.serial,
                             .answer = judge(step->node, survey, &surveyor)};
    IdList list = {0};
    const Lock *lock = &step->node->lock;
    if (body.answer >= HOLD_LATER && lock->is_survey && is_holder_in_doubt(step, survey)) {
        hold_check(step);
        body.answer = HOLD_LATER;
    } else if (body.answer == HOLD_GRANTED) {
        step->node->repair->holder_seen_seconds = port_now(step->port);
        /* A late copy must not narrow a survey that has widened since. */
        if (!lock->is_survey || !lock_is_attempt(&lock->holder, &survey->id) ||
            lock->holder.scope < survey->scope) {
            lock_seize(step, survey);
        }
        describe(step->table, survey->scope, &body, &list);
    }
    port_send(step->port, &(Letter){message_sender(message), DST_SURVEY_ANSWER, WITH_BODY(body),
                                    WITH_LIST(list)});
    ids_clear(&list);
}

void hold_pack_table(const Table *table, IdList *list)
{
    for (uint32_t stage = 0; stage < table->height; stage++) {
        ids_append(list, table_get_size(table, stage));
        ids_extend(list, table_row(table, stage));
        ids_append(list, table_preds(table, stage)->count);
        ids_extend(list, table_preds(table, stage));
    }
}

static bool is_held_by(const DstNode *node, const AttemptId *survey)
{
    return node->lock.is_survey && lock_is_attempt(&node->lock.holder, survey);
}

void dst_on_install(Step *step, const Message *message)
{
    const InstallBody *body = MESSAGE_BODY(message, InstallBody);
    Table *table = step->table;
    if (!is_held_by(step->node, &body->id) || (!body->is_whole && body->stages >= table->height)) {
        return;
    }
    if (body->is_whole) {
        table_reset(table, (uint32_t)body->stages);
    }
    const uint64_t *words = message_list(message);
    for (uint32_t stage = 0; stage < body->stages; stage++) {
        table_set_row(table, stage, words + 1, (uint32_t)words[0]);
        words += 1 + words[0];
        table_set_preds(table, stage, words + 1, (uint32_t)words[0]);
        words += 1 + words[0];
    }
    lock_release_alone(step);
}

typedef struct {
    Request request;
    AttemptId survey;
} Check;

static void give_up(void *node, Port *port, Request *request)
{
    ((DstNode *)node)->repair->is_checking_holder = false;
    if (is_held_by(node, &((const Check *)request)->survey)) {
        Step step = step_of(node, port);
        lock_release_alone(&step);
    }
}

static void on_status(void *state, Port *port, Request *request, const Message *status)
{
    const DstNode *node = state;
    node->repair->is_checking_holder = false;
    if (!MESSAGE_BODY(status, ValueBody)->value) {
        give_up(state, port, request);
    } else if (is_held_by(node, &((const Check *)request)->survey)) {
        node->repair->holder_seen_seconds = port_now(port);
    }
}

void hold_check(const Step *step)
{
    static const RequestKind kind = {.answered = on_status, .timed_out = give_up};
    DstNode *node = step->node;
    if (node->repair->is_checking_holder) {
        return;
    }
    node->repair->is_checking_holder = true;
    Check *check = request_new(step->port, &kind, sizeof(Check));
    check->survey = node->lock.holder.id;
    const ValueBody body = {.value = check->survey.serial};
    request_ask(step->port, &check->request,
                &(Letter){check->survey.leader, DST_SURVEY_CHECK, WITH_BODY(body)},
                dst_retry_policy(node->settings));
}
