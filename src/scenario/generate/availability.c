#include "scenario/generate/availability.h"

#include "base/parse.h"
#include "base/text.h"
#include "scenario/foreign.h"
#include "scenario/input_limits.h"

#include <inttypes.h>

static bool read_sessions(Availability *trace, const GPtrArray *times, GError **error)
{
    Session session = {.peer = trace->peers++};
    for (guint i = 0; i < times->len; i += 2) {
        const double earlier_end = session.end;
        if (!parse_real("the start", times->pdata[i], 0, MOST_SECONDS, &session.start, error) ||
            !parse_real("the end", times->pdata[i + 1], 0, MOST_SECONDS, &session.end, error)) {
            return false;
        }
        if (session.start < earlier_end || session.end < session.start) {
            return fail(error,
                        "the session from %.15g to %.15g ends before it starts, or starts before "
                        "the last one ends; write the times in increasing order",
                        session.start, session.end);
        }
        if (session.end > session.start) {
            g_array_append_val(trace->sessions, session);
        }
    }
    return true;
}

static bool read_peer(Availability *trace, GHashTable *names, char *line, GError **error)
{
    char *name = text_next_word(&line);
    if (name == NULL || *name == '#') {
        return true;
    }
    const char *written = text_next_word(&line);
    uint64_t count = 0;
    if (written == NULL) {
        return fail(error, "the line has one word; write a name, a count, then that many pairs of "
                           "start and end, with spaces between them");
    }
    if (!parse_integer("the count of sessions", written, 0, UINT32_MAX, &count, error)) {
        return false;
    }
    g_autoptr(GPtrArray) times = g_ptr_array_new();
    for (char *word; (word = text_next_word(&line)) != NULL && *word != '#';) {
        g_ptr_array_add(times, word);
    }
    if (times->len != 2 * count) {
        return fail(error,
                    "the line is ragged: it announces %" PRIu64
                    " session%s, but has %u time%s; give each a start and an end",
                    count, plural(count), times->len, plural(times->len));
    }
    return (g_hash_table_add(names, name) ||
            fail(error, "the peer '%s' appears twice; give it one line", name)) &&
           read_sessions(trace, times, error);
}

/* The sort is stable, and the file is by peer. */
static int compare_starts(const void *left, const void *right)
{
    const Session *first = left;
    const Session *second = right;
    return (first->start > second->start) - (first->start < second->start);
}

Availability *availability_parse(const char *path, char *text, GError **error)
{
    if (!foreign_check(path, text, FORMAT_PLAIN, error)) {
        return NULL;
    }
    g_autoptr(Availability) trace = g_new(Availability, 1);
    *trace = (Availability){0, g_array_new(false, false, sizeof(Session))};
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    for (uint32_t line = 1; text != NULL; line++) {
        g_autoptr(GError) cause = NULL;
        if (!read_peer(trace, names, text_next_line(&text), &cause)) {
            fail_at(error, path, line, "%s", cause->message);
            return NULL;
        }
    }
    if (trace->sessions->len == 0) {
        fail_at(error, path, 0, "no peer is ever online; give some a session");
        return NULL;
    }
    g_array_sort(trace->sessions, compare_starts);
    return g_steal_pointer(&trace);
}

void availability_free(Availability *trace)
{
    g_array_unref(trace->sessions);
    g_free(trace);
}
