#include "report/sequence.h"

#include "base/text.h"
#include "plot/format.h"

#include <inttypes.h>
#include <math.h>

enum {
    MOST_MESSAGES = 100000,
    LONGEST_ARGUMENT = 40,
    MOST_ROWS = 130,
    MOST_LIFELINES = 18,
    /* For all the ids side by side, each with two more for its box. */
    LIFELINE_CHARACTERS = 132,
};

typedef struct {
    NodeId node;
    uint32_t messages;
    uint32_t rank;  /* Its claim to a lifeline, before the messages count. */
    uint32_t place; /* From left to right. */
} Party;

Sequence *sequence_new(const Result *result, uint32_t index)
{
    Sequence *sequence = g_new(Sequence, 1);
    *sequence = (Sequence){.result = result,
                           .index = index,
                           .messages = g_array_new(false, false, sizeof(TraceRow)),
                           .explanation = {.pictures = g_ptr_array_new_with_free_func(g_free),
                                           .story = g_string_new(NULL),
                                           .remarks = g_array_new(false, false, sizeof(Remark))},
                           .rows = g_array_new(false, false, sizeof(SequenceRow))};
    return sequence;
}

void sequence_free(Sequence *sequence)
{
    g_array_unref(sequence->messages);
    ids_clear(&sequence->explanation.order);
    g_ptr_array_unref(sequence->explanation.pictures);
    g_string_free(sequence->explanation.story, true);
    g_array_unref(sequence->explanation.remarks);
    ids_clear(&sequence->lifelines);
    g_array_unref(sequence->rows);
    g_free(sequence);
}

void sequence_add(Sequence *sequence, const TraceRow *message)
{
    if (sequence->messages->len < MOST_MESSAGES) {
        g_array_append_val(sequence->messages, *message);
    } else {
        sequence->omitted++;
    }
}

const OperationRecord *sequence_operation(const Sequence *sequence)
{
    return &g_array_index(sequence->result->data.operations, OperationRecord, sequence->index);
}

const char *sequence_noun(const OperationRecord *operation)
{
    if (operation->kind == KIND_CRASH && operation->measures[MEASURE_MESSAGES] > 0) {
        return "repair of a crash";
    }
    return operation->variant != NULL && !operation->has_failed ? operation->variant->noun
                                                                : kind_name(operation->kind);
}

char *sequence_name(const OperationRecord *operation)
{
    g_autofree char *argument = format_shorten(operation->argument, LONGEST_ARGUMENT);
    const char *link = argument[0] == '\0'                  ? ""
                       : operation->kind == KIND_JOIN       ? ", through "
                       : operation->kind == KIND_DISCONNECT ? ", to side "
                       : operation->kind == KIND_BROADCAST  ? ", of "
                                                            : ", for ";
    const char *unit = operation->kind == KIND_BROADCAST && argument[0] != '\0' ? " bytes" : "";
    const bool is_fault = (FAULT_VERBS & KIND_BIT(operation->kind)) != 0;
    return g_strdup_printf("%s, %s node %" PRIu64 "%s%s%s", sequence_noun(operation),
                           is_fault ? "of" : "by", operation->node, link, argument, unit);
}

char *sequence_outcome(const OperationRecord *operation)
{
    const OperationKind kind = operation->kind;
    g_autofree char *result =
        format_shorten(operation->result != NULL ? operation->result : "", LONGEST_ARGUMENT);
    const double missed = operation->measures[MEASURE_MISSED];
    GString *text = g_string_new(NULL);
    if (operation->has_failed) {
        g_string_assign(text, isnan(operation->end) ? "never ended" : "failed");
    } else if (operation->is_missing) {
        g_string_printf(text, "found %s: its status is missing",
                        kind == KIND_SEARCH ? "no offer" : "no value");
    } else if (kind == KIND_LOOKUP && *result != '\0') {
        g_string_printf(text, "named node %s as the owner", result);
    } else if (kind == KIND_SEARCH && *result != '\0') {
        g_string_printf(text, "found the service on node %s", result);
    } else if (kind == KIND_GET) {
        g_string_printf(text, "found the value \u201C%s\u201D", result);
    } else if (kind == KIND_BROADCAST && *result != '\0') {
        g_string_printf(text, "reached %s node%s", result, g_str_equal(result, "1") ? "" : "s");
    } else {
        g_string_assign(text, kind != KIND_CRASH                          ? "succeeded"
                              : operation->measures[MEASURE_MESSAGES] > 0 ? "ended"
                                                                          : "took effect");
    }
    if (operation->is_wrong) {
        g_string_append(text, kind == KIND_LOOKUP ? ", wrongly" : ", at a wrong owner");
    }
    if (missed > 0) {
        g_string_append_printf(text, ", and missed %s member%s", format_number(missed).text,
                               plural((uint64_t)missed));
    }
    return g_string_free(text, false);
}

static Party *meet(GHashTable *by_node, GPtrArray *parties, NodeId node)
{
    Party *party = g_hash_table_lookup(by_node, &node);
    if (party == NULL) {
        party = g_new(Party, 1);
        *party = (Party){.node = node, .place = UINT32_MAX / 2 + parties->len};
        g_ptr_array_add(parties, party);
        g_hash_table_insert(by_node, &party->node, party);
    }
    return party;
}

/* In order of appearance. Those that start the operation, or have a remark, come to the fore. */
static GPtrArray *list_parties(const Sequence *sequence)
{
    GPtrArray *parties = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) by_node = g_hash_table_new(ids_hash, g_int64_equal);
    meet(by_node, parties, sequence_operation(sequence)->node)->rank = 2;
    for (guint i = 0; i < sequence->messages->len; i++) {
        const TraceRow *message = &g_array_index(sequence->messages, TraceRow, i);
        meet(by_node, parties, message->from)->messages++;
        meet(by_node, parties, message->to)->messages++;
    }
    for (guint i = 1; i < MIN(parties->len, 4); i++) {
        ((Party *)parties->pdata[i])->rank = 2;
    }
    const Explanation *explanation = &sequence->explanation;
    for (guint i = 0; i < explanation->remarks->len; i++) {
        Party *party =
            g_hash_table_lookup(by_node, &g_array_index(explanation->remarks, Remark, i).node);
        if (party != NULL) {
            party->rank = MAX(party->rank, 1);
        }
    }
    for (uint32_t i = 0; i < explanation->order.count; i++) {
        Party *party = g_hash_table_lookup(by_node, &explanation->order.items[i]);
        if (party != NULL) {
            party->place = i;
        }
    }
    return parties;
}

static int compare_claims(const void *left, const void *right)
{
    const Party *first = *(Party *const *)left;
    const Party *second = *(Party *const *)right;
    return first->rank != second->rank ? (int)second->rank - (int)first->rank
                                       : (int)second->messages - (int)first->messages;
}

static int compare_places(const void *left, const void *right)
{
    const Party *first = *(Party *const *)left;
    const Party *second = *(Party *const *)right;
    return (first->place > second->place) - (first->place < second->place);
}

static void choose_lifelines(Sequence *sequence)
{
    g_autoptr(GPtrArray) parties = list_parties(sequence);
    for (guint i = 0; i < parties->len; i++) {
        const int digits = g_snprintf(NULL, 0, "%" PRIu64, ((Party *)parties->pdata[i])->node);
        sequence->id_digits = MAX(sequence->id_digits, (uint32_t)digits);
    }
    const guint most = MIN(MOST_LIFELINES, LIFELINE_CHARACTERS / (sequence->id_digits + 2));
    if (parties->len > most) {
        sequence->other_nodes = parties->len - (most - 1);
        g_ptr_array_sort(parties, compare_claims);
        g_ptr_array_set_size(parties, (gint)most - 1);
    }
    g_ptr_array_sort(parties, compare_places);
    for (guint i = 0; i < parties->len; i++) {
        ids_append(&sequence->lifelines, ((Party *)parties->pdata[i])->node);
    }
}

static const char *phase_of(const Protocol *overlay, const char *type)
{
    for (uint32_t i = 0; overlay != NULL && i < overlay->message_end; i++) {
        if (g_strcmp0(overlay->messages[i].name, type) == 0) {
            return overlay->messages[i].phase;
        }
    }
    return NULL;
}

/* A type without a phase takes that of what its sender sends with it, or else the one before. */
static const char *phase_at(const Sequence *sequence, guint index, const char *before)
{
    const TraceRow *first = &g_array_index(sequence->messages, TraceRow, index);
    const TraceRow *end = first + MIN(sequence->messages->len - index, MOST_ROWS);
    for (const TraceRow *next = first;
         next < end && next->from == first->from && next->sent == first->sent; next++) {
        const char *phase = phase_of(sequence->result->overlay, next->type);
        if (phase != NULL) {
            return phase;
        }
    }
    return before;
}

/* The messages of one type and one fate. */
typedef struct {
    const char *type;
    uint32_t fate;
    uint32_t arrows;
    guint fold; /* Its row, from 1; or 0. */
} Wave;

static Wave *wave_of(GArray *waves, const TraceRow *message)
{
    const Wave fresh = {.type = message->type, .fate = message->fate};
    for (guint i = 0; i < waves->len; i++) {
        Wave *wave = &g_array_index(waves, Wave, i);
        if (wave->type == fresh.type && wave->fate == fresh.fate) {
            return wave;
        }
    }
    g_array_append_val(waves, fresh);
    return &g_array_index(waves, Wave, waves->len - 1);
}

static void add_to_fold(GArray *rows, Wave *wave, SequenceRow row)
{
    const uint32_t left = MIN(row.from, row.to);
    const uint32_t right = MAX(row.from, row.to);
    if (wave->fold == 0) {
        row = (SequenceRow){
            .first = row.first, .phase = row.phase, .is_fold = true, .from = left, .to = right};
        g_array_append_val(rows, row);
        wave->fold = rows->len;
    }
    SequenceRow *fold = &g_array_index(rows, SequenceRow, wave->fold - 1);
    fold->count++;
    fold->last_sent = row.first->sent;
    fold->from = MIN(fold->from, left);
    fold->to = MAX(fold->to, right);
}

/* Each wave keeps so many arrows. Its other messages make one fold, where the first of them was. */
static void make_rows(Sequence *sequence, uint32_t arrows)
{
    g_autoptr(GArray) waves = g_array_new(false, false, sizeof(Wave));
    g_array_set_size(sequence->rows, 0);
    const char *phase = NULL;
    for (guint i = 0; i < sequence->messages->len; i++) {
        const TraceRow *message = &g_array_index(sequence->messages, TraceRow, i);
        phase = phase_at(sequence, i, phase);
        const SequenceRow row = {.first = message,
                                 .phase = phase,
                                 .count = 1,
                                 .from = ids_position(&sequence->lifelines, message->from),
                                 .to = ids_position(&sequence->lifelines, message->to)};
        Wave *wave = wave_of(waves, message);
        if (row.from != row.to && wave->arrows < arrows) {
            wave->arrows++;
            g_array_append_val(sequence->rows, row);
        } else {
            add_to_fold(sequence->rows, wave, row);
        }
    }
}

static void attach_remarks(Sequence *sequence)
{
    const GArray *remarks = sequence->explanation.remarks;
    for (guint i = 0; i < remarks->len; i++) {
        const Remark *remark = &g_array_index(remarks, Remark, i);
        for (guint j = 0; j < sequence->rows->len; j++) {
            SequenceRow *row = &g_array_index(sequence->rows, SequenceRow, j);
            if (!row->is_fold && row->first->to == remark->node && !isnan(row->first->received) &&
                g_str_equal(row->first->type, remark->type)) {
                row->remark = remark->text;
                break;
            }
        }
    }
}

void sequence_fold(Sequence *sequence)
{
    const Result *result = sequence->result;
    g_array_sort(sequence->messages, trace_rows_compare);
    if (result->views->explain != NULL) {
        result->views->explain(&result->data, sequence->index, &sequence->explanation);
    }
    choose_lifelines(sequence);
    uint32_t arrows = MOST_ROWS;
    do {
        make_rows(sequence, arrows);
        arrows = arrows * 3 / 4;
    } while (sequence->rows->len > MOST_ROWS && arrows > 0);
    attach_remarks(sequence);
}
