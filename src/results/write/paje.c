#include "results/write/paje.h"

#include <inttypes.h>

enum {
    /* Viewers read lines into fixed buffers. */
    LONGEST_NAME_BYTES = 200
};

typedef enum {
    DEFINE_CONTAINER_TYPE,
    DEFINE_STATE_TYPE,
    DEFINE_EVENT_TYPE,
    DEFINE_LINK_TYPE,
    CREATE_CONTAINER,
    SET_STATE,
    NEW_EVENT,
    START_LINK,
    END_LINK,
} PajeEvent;

static const struct {
    const char *name;
    bool is_dated;
    const char *fields[6];
} EVENTS[] = {
    [DEFINE_CONTAINER_TYPE] = {"DefineContainerType", false, {"Alias", "Type", "Name"}},
    [DEFINE_STATE_TYPE] = {"DefineStateType", false, {"Alias", "Type", "Name"}},
    [DEFINE_EVENT_TYPE] = {"DefineEventType", false, {"Alias", "Type", "Name"}},
    [DEFINE_LINK_TYPE] = {"DefineLinkType",
                          false,
                          {"Alias", "Type", "StartContainerType", "EndContainerType", "Name"}},
    [CREATE_CONTAINER] = {"CreateContainer", true, {"Alias", "Type", "Container", "Name"}},
    [SET_STATE] = {"SetState", true, {"Type", "Container", "Value"}},
    [NEW_EVENT] = {"NewEvent", true, {"Type", "Container", "Value"}},
    [START_LINK] = {"StartLink", true, {"Type", "Container", "StartContainer", "Value", "Key"}},
    [END_LINK] = {"EndLink", true, {"Type", "Container", "EndContainer", "Value", "Key"}},
};

/* How each kind of mark starts: its event, then its type and, for a link, the link's container. */
static const struct {
    PajeEvent event;
    const char *type;
} MARKS[] = {
    [MARK_OPERATION] = {NEW_EVENT, "O"},   [MARK_MEMBER] = {SET_STATE, "S"},
    [MARK_SENT] = {START_LINK, "M all"},   [MARK_LOST] = {NEW_EVENT, "L"},
    [MARK_RECEIVED] = {END_LINK, "M all"}, [MARK_LEFT] = {SET_STATE, "S"},
    [MARK_CRASHED] = {SET_STATE, "S"},
};

int paje_compare(const void *left, const void *right)
{
    const Mark *first = left;
    const Mark *second = right;
    if (first->time != second->time) {
        return first->time < second->time ? -1 : 1;
    }
    if (first->kind != second->kind) {
        return first->kind < second->kind ? -1 : 1;
    }
    return (first->serial > second->serial) - (first->serial < second->serial);
}

/* Paje has no escapes: a quote would end the name, and a line break the event. */
static void write_name(FILE *file, const char *name, const char *detail)
{
    fprintf(file, " \"%s", name);
    if (detail != NULL) {
        fputc(' ', file);
        for (const char *c = detail; *c != '\0'; c++) {
            const bool starts_character = ((unsigned char)*c & 0xC0) != 0x80;
            if (c - detail >= LONGEST_NAME_BYTES && starts_character) {
                fputs("...", file);
                break;
            }
            fputc(*c == '"' ? '\'' : g_ascii_iscntrl(*c) ? ' ' : *c, file);
        }
    }
    fputc('"', file);
}

static void define_events(FILE *file)
{
    for (size_t i = 0; i < G_N_ELEMENTS(EVENTS); i++) {
        fprintf(file, "%%EventDef Paje%s %zu\n", EVENTS[i].name, i);
        if (EVENTS[i].is_dated) {
            fputs("% Time date\n", file);
        }
        for (const char *const *field = EVENTS[i].fields; *field != NULL; field++) {
            fprintf(file, "%% %s string\n", *field);
        }
        fputs("%EndEventDef\n", file);
    }
}

void paje_write_header(FILE *file, const Scenario *scenario)
{
    define_events(file);
    fprintf(file, "%d V 0 Overlay\n%d N V Node\n", DEFINE_CONTAINER_TYPE, DEFINE_CONTAINER_TYPE);
    fprintf(file, "%d S N Membership\n", DEFINE_STATE_TYPE);
    fprintf(file, "%d O N Operation\n%d L N Lost\n", DEFINE_EVENT_TYPE, DEFINE_EVENT_TYPE);
    fprintf(file, "%d M V N N Message\n", DEFINE_LINK_TYPE);
    fprintf(file, "%d 0 all V 0 overlay\n", CREATE_CONTAINER);
    /* Containers last the whole run, since a message may reach a node that has left. */
    for (guint i = 0; i < scenario->nodes->len; i++) {
        const NodeSpec *node = &g_array_index(scenario->nodes, NodeSpec, i);
        g_autofree char *name = g_strdup_printf("%" PRIu64 " on", node->id);
        fprintf(file, "%d 0 n%" PRIu64 " N all", CREATE_CONTAINER, node->id);
        write_name(file, name, node->host);
        fputc('\n', file);
    }
}

void paje_write_mark(void *context, const void *record)
{
    FILE *file = context;
    const Mark *mark = record;
    const PajeEvent event = MARKS[mark->kind].event;
    fprintf(file, "%d %.9f %s n%" PRIu64, (int)event, mark->time, MARKS[mark->kind].type,
            mark->node);
    write_name(file, mark->name, mark->detail);
    if (event == START_LINK || event == END_LINK) {
        fprintf(file, " %" PRIu64, mark->serial);
    }
    fputc('\n', file);
}
