#include "results/write/spool.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

enum {
    WINDOW_RECORDS = 128
};

struct Spool {
    FILE *file;
    size_t record_size;
    uint32_t batch;
    GCompareFunc compare;
    GArray *pending;
    uint64_t stored;
    bool has_failed;
};

/* A window on one sorted batch of the file. Positions count records. */
typedef struct {
    uint64_t position;
    uint64_t end;
    uint64_t window_start;
    char window[];
} Cursor;

Spool *spool_new(const char *folder, size_t record_size, uint32_t batch, GCompareFunc compare,
                 GError **error)
{
    /* Beside the results rather than in /tmp, which is often held in memory. */
    g_autofree char *path = g_build_filename(folder, ".spool-XXXXXX", NULL);
    const int descriptor = g_mkstemp(path);
    if (descriptor < 0) {
        fail_at(error, folder, 0, "cannot be written: %s", g_strerror(errno));
        return NULL;
    }
    unlink(path);
    Spool *spool = g_new(Spool, 1);
    *spool = (Spool){.file = fdopen(descriptor, "w+"),
                     .record_size = record_size,
                     .batch = batch,
                     .compare = compare,
                     .pending = g_array_new(false, false, (guint)record_size)};
    return spool;
}

void spool_free(Spool *spool)
{
    fclose(spool->file);
    g_array_unref(spool->pending);
    g_free(spool);
}

static void store_pending(Spool *spool)
{
    const guint count = spool->pending->len;
    if (count == 0) {
        return;
    }
    g_array_sort(spool->pending, spool->compare);
    spool->has_failed |=
        fwrite(spool->pending->data, spool->record_size, count, spool->file) != count;
    spool->stored += count;
    g_array_set_size(spool->pending, 0);
}

void spool_add(Spool *spool, const void *record)
{
    g_array_append_vals(spool->pending, record, 1);
    if (spool->pending->len == spool->batch) {
        store_pending(spool);
    }
}

static void fill_window(Spool *spool, Cursor *cursor)
{
    const size_t size = MIN(cursor->end - cursor->position, WINDOW_RECORDS) * spool->record_size;
    const off_t offset = (off_t)(cursor->position * spool->record_size);
    spool->has_failed |= pread(fileno(spool->file), cursor->window, size, offset) != (ssize_t)size;
    cursor->window_start = cursor->position;
}

static const void *current_record(const Spool *spool, const Cursor *cursor)
{
    return cursor->window + (cursor->position - cursor->window_start) * spool->record_size;
}

static int compare_cursors(const void *left, const void *right, void *context)
{
    const Spool *spool = context;
    return spool->compare(current_record(spool, left), current_record(spool, right));
}

static GSequence *open_cursors(Spool *spool)
{
    GSequence *cursors = g_sequence_new(g_free);
    for (uint64_t start = 0; start < spool->stored; start += spool->batch) {
        Cursor *cursor = g_malloc0(sizeof(Cursor) + WINDOW_RECORDS * spool->record_size);
        cursor->position = start;
        cursor->end = MIN(start + spool->batch, spool->stored);
        fill_window(spool, cursor);
        g_sequence_insert_sorted(cursors, cursor, compare_cursors, spool);
    }
    return cursors;
}

bool spool_drain(Spool *spool, void (*visit)(void *context, const void *record), void *context,
                 GError **error)
{
    store_pending(spool);
    spool->has_failed |= fflush(spool->file) != 0;
    g_autoptr(GSequence) cursors = open_cursors(spool);
    while (!spool->has_failed && !g_sequence_is_empty(cursors)) {
        GSequenceIter *first = g_sequence_get_begin_iter(cursors);
        Cursor *cursor = g_sequence_get(first);
        visit(context, current_record(spool, cursor));
        if (++cursor->position == cursor->end) {
            g_sequence_remove(first);
            continue;
        }
        if (cursor->position - cursor->window_start == WINDOW_RECORDS) {
            fill_window(spool, cursor);
        }
        g_sequence_sort_changed(first, compare_cursors, spool);
    }
    return !spool->has_failed ||
           fail(error, "the trace cannot be written; free some space or choose another "
                       "folder");
}
