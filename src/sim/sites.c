#include "sim/sites.h"

#include "base/csv.h"

#include <inttypes.h>

typedef struct {
    uint64_t pair;
    Volume volume;
} Row;

static uint64_t pair_of(uint32_t from, uint32_t to)
{
    return (uint64_t)from << 32 | to;
}

static uint32_t site_count(const GPtrArray *names)
{
    return MAX(names->len, 1);
}

SiteTraffic sites_new(const GPtrArray *names)
{
    return (SiteTraffic){names, g_new0(Volume, site_count(names)),
                         g_hash_table_new_full(ids_hash, g_int64_equal, g_free, NULL)};
}

void sites_clear(SiteTraffic *traffic)
{
    g_free(traffic->within);
    g_hash_table_unref(traffic->between);
}

static Volume *volume_between(SiteTraffic *traffic, uint64_t pair)
{
    Row *row = g_hash_table_lookup(traffic->between, &pair);
    if (row == NULL) {
        row = g_new0(Row, 1);
        row->pair = pair;
        g_hash_table_add(traffic->between, row);
    }
    return &row->volume;
}

Volume *sites_volume(SiteTraffic *traffic, uint32_t from, uint32_t to)
{
    return from == to ? &traffic->within[from] : volume_between(traffic, pair_of(from, to));
}

void volume_end_row(const Volume *volume, FILE *file)
{
    fprintf(file, ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 CSV_END, volume->count,
            volume->bytes, volume->window_count, volume->window_bytes);
}

const char *sites_name(const SiteTraffic *traffic, uint32_t site)
{
    return traffic->names->len > 0 ? traffic->names->pdata[site] : "";
}

static void append_row(void *row, G_GNUC_UNUSED void *same, void *rows)
{
    g_array_append_vals(rows, row, 1);
}

void sites_print(const SiteTraffic *traffic, FILE *file)
{
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Row));
    g_hash_table_foreach(traffic->between, append_row, rows);
    for (uint32_t site = 0; site < site_count(traffic->names); site++) {
        if (traffic->within[site].count > 0) {
            g_array_append_vals(rows, &(Row){pair_of(site, site), traffic->within[site]}, 1);
        }
    }
    g_array_sort(rows, ids_compare);
    fputs("from,to," VOLUME_COLUMNS CSV_END, file);
    for (guint i = 0; i < rows->len; i++) {
        const Row *row = &g_array_index(rows, Row, i);
        csv_write_text(file, sites_name(traffic, (uint32_t)(row->pair >> 32)));
        fputc(',', file);
        csv_write_text(file, sites_name(traffic, (uint32_t)row->pair));
        volume_end_row(&row->volume, file);
    }
}
