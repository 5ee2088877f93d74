#include "report/replay/window.h"

#include <math.h>

Window window_new(double from_seconds)
{
    return (Window){from_seconds, INFINITY, g_array_new(false, false, sizeof(TraceRow)), 0};
}

void window_clear(Window *window)
{
    g_array_unref(window->messages);
}

static void keep_earliest(Window *window)
{
    g_array_sort(window->messages, trace_rows_compare);
    if (window->messages->len > WINDOW_MESSAGES) {
        g_array_set_size(window->messages, WINDOW_MESSAGES);
        window->cutoff = g_array_index(window->messages, TraceRow, WINDOW_MESSAGES - 1).sent;
    }
}

void window_add(Window *window, const TraceRow *message)
{
    window->total++;
    if (message->sent >= window->from_seconds && message->sent < window->cutoff) {
        g_array_append_val(window->messages, *message);
    }
    if (window->messages->len == 2 * WINDOW_MESSAGES) {
        keep_earliest(window);
    }
}

static void include(IdList *sorted, NodeId node)
{
    const uint32_t place = ids_lower_bound(sorted, node);
    if (place >= sorted->count || sorted->items[place] != node) {
        ids_insert(sorted, place, &node, 1);
    }
}

IdList window_close(Window *window)
{
    keep_earliest(window);
    IdList nodes = {0};
    for (guint i = 0; i < window->messages->len; i++) {
        const TraceRow *message = &g_array_index(window->messages, TraceRow, i);
        const uint32_t before = nodes.count;
        const bool knows_sender = before < WINDOW_NODES - 1 || ids_contain(&nodes, message->from);
        const bool knows_receiver = before < WINDOW_NODES - 1 || ids_contain(&nodes, message->to);
        if (before + !knows_sender + !knows_receiver > WINDOW_NODES) {
            g_array_set_size(window->messages, i);
            break;
        }
        include(&nodes, message->from);
        include(&nodes, message->to);
    }
    return nodes;
}
