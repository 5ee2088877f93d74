#include "ringtree/extended/store.h"
#include "sim/operations.h"

#include <inttypes.h>
#include <math.h>

/* Sorted by `from`, with `reach` raised to the largest so far. */
typedef struct {
    double from;
    double reach;
} Span;

/* Both tables hold arrays of Span. */
struct Registers {
    uint32_t bits;
    GHashTable *completed; /* By key: from a write's end, to its start. */
    GHashTable *offered;   /* By key and value: from a write's start, to its end. */
};

static char *label_of(const Registers *registers, const char *text, const char *value)
{
    const Key key = store_key(text, registers->bits);
    return g_strdup_printf("%" PRIu64 " %s\n%s%s", key.id, key.name, value != NULL ? "=" : "",
                           value != NULL ? value : "");
}

static void add_reach(GHashTable *table, char *label, Span entry)
{
    GArray *reaches = g_hash_table_lookup(table, label);
    if (reaches == NULL) {
        reaches = g_array_new(FALSE, FALSE, sizeof(Span));
        g_hash_table_insert(table, label, reaches);
    } else {
        g_free(label);
    }
    g_array_append_val(reaches, entry);
}

static int compare_reaches(const void *left, const void *right)
{
    const double a = ((const Span *)left)->from;
    const double b = ((const Span *)right)->from;
    return (a > b) - (a < b);
}

static void order_reaches(G_GNUC_UNUSED void *label, void *array, G_GNUC_UNUSED void *context)
{
    GArray *reaches = array;
    g_array_sort(reaches, compare_reaches);
    for (guint i = 1; i < reaches->len; i++) {
        Span *entry = &g_array_index(reaches, Span, i);
        entry->reach = MAX(entry->reach, entry[-1].reach);
    }
}

/* The largest reach of the entries from before a time, or -INFINITY. */
static double reach_before(const GArray *reaches, double time)
{
    guint low = 0;
    for (guint high = reaches != NULL ? reaches->len : 0; low < high;) {
        const guint middle = low + (high - low) / 2;
        if (g_array_index(reaches, Span, middle).from < time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low > 0 ? g_array_index(reaches, Span, low - 1).reach : -INFINITY;
}

static void free_reaches(void *reaches)
{
    g_array_unref(reaches);
}

Registers *registers_new(const Operations *operations, uint32_t bits)
{
    Registers *registers = g_new(Registers, 1);
    *registers =
        (Registers){bits, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_reaches),
                    g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_reaches)};
    for (OperationId id = 0; id < operations_count(operations); id++) {
        const Operation *write = operations_at(operations, id);
        const bool has_failed = write->outcome == OUTCOME_FAILED;
        if ((write->kind != KIND_PUT && write->kind != KIND_DELETE) ||
            (has_failed && operation_never_began(write))) {
            continue;
        }
        add_reach(registers->offered, label_of(registers, write->argument, write->value),
                  (Span){write->start, has_failed ? INFINITY : write->end});
        if (!has_failed) {
            add_reach(registers->completed, label_of(registers, write->argument, NULL),
                      (Span){write->end, write->start});
        }
    }
    g_hash_table_foreach(registers->completed, order_reaches, NULL);
    g_hash_table_foreach(registers->offered, order_reaches, NULL);
    return registers;
}

void registers_free(Registers *registers)
{
    g_hash_table_unref(registers->completed);
    g_hash_table_unref(registers->offered);
    g_free(registers);
}

bool registers_allow(const Registers *registers, const char *key, const char *value, double start,
                     double end)
{
    g_autofree char *bare = label_of(registers, key, NULL);
    g_autofree char *label = label_of(registers, key, value);
    /* A write that had ended by this time was overwritten before the read began. */
    const double overwritten = reach_before(g_hash_table_lookup(registers->completed, bare), start);
    const double written =
        reach_before(g_hash_table_lookup(registers->offered, label), nextafter(end, INFINITY));
    return written >= overwritten && (value == NULL || written > -INFINITY);
}

void registers_judge_reads(const Operations *operations, uint32_t bits)
{
    g_autoptr(Registers) registers = NULL;
    for (OperationId id = 0; id < operations_count(operations); id++) {
        Operation *get = operations_at(operations, id);
        if (get->kind != KIND_GET || get->outcome == OUTCOME_FAILED) {
            continue;
        }
        registers = registers != NULL ? registers : registers_new(operations, bits);
        if (!registers_allow(registers, get->argument, get->result, get->start, get->end)) {
            get->judgement = ANSWER_WRONG;
        }
    }
}
