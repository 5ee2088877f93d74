#include "engine/agenda.h"

struct Appointment {
    double time;
    uint64_t rank;
    AgendaAction action;
    void *data;
};

static gint compare(gconstpointer left, gconstpointer right, G_GNUC_UNUSED gpointer unused)
{
    const Appointment *a = left;
    const Appointment *b = right;
    if (a->time != b->time) {
        return a->time < b->time ? -1 : 1;
    }
    return (a->rank > b->rank) - (a->rank < b->rank);
}

Agenda agenda_new(void)
{
    return (Agenda){.appointments = g_tree_new_full(compare, NULL, g_free, NULL)};
}

void agenda_clear(Agenda *agenda)
{
    g_tree_destroy(agenda->appointments);
}

Appointment *agenda_add(Agenda *agenda, double time, AgendaAction action, void *data)
{
    Appointment *appointment = g_new(Appointment, 1);
    *appointment = (Appointment){time, agenda->added++, action, data};
    g_tree_insert(agenda->appointments, appointment, NULL);
    return appointment;
}

void agenda_cancel(Agenda *agenda, Appointment *appointment)
{
    g_tree_remove(agenda->appointments, appointment);
}

bool agenda_next_time(const Agenda *agenda, double *time)
{
    GTreeNode *first = g_tree_node_first(agenda->appointments);
    if (first != NULL) {
        *time = ((const Appointment *)g_tree_node_key(first))->time;
    }
    return first != NULL;
}

void agenda_run_next(Agenda *agenda)
{
    Appointment *first = g_tree_node_key(g_tree_node_first(agenda->appointments));
    const Appointment due = *first;
    agenda_cancel(agenda, first);
    due.action(due.data);
}
