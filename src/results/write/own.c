#include "results/write/own.h"

#include "base/csv.h"
#include "base/output.h"

#include <math.h>

struct TableWriter {
    FILE *file;
    uint32_t columns;
    uint32_t column; /* The next. */
};

static void end_cell(TableWriter *writer)
{
    writer->column = (writer->column + 1) % writer->columns;
    fputs(writer->column == 0 ? CSV_END : ",", writer->file);
}

void cell_integer(TableWriter *writer, uint64_t integer)
{
    output_number(writer->file, integer);
    end_cell(writer);
}

void cell_real(TableWriter *writer, double real)
{
    if (isfinite(real)) {
        fprintf(writer->file, "%.15g", real);
    }
    end_cell(writer);
}

void cell_ids(TableWriter *writer, const IdList *ids)
{
    output_ids(writer->file, ids->items, ids->count);
    end_cell(writer);
}

void cell_text(TableWriter *writer, const char *text)
{
    csv_write_text(writer->file, text);
    end_cell(writer);
}

static bool write_table(const RunRecord *run, const ProtocolTable *table, const char *folder,
                        GError **error)
{
    g_autofree char *name = g_strdup_printf("table-%s.csv", table->name);
    g_auto(GStrv) columns = g_strsplit(table->columns, ",", -1);
    TableWriter writer = {output_open(folder, name, error), .columns = g_strv_length(columns)};
    if (writer.file == NULL) {
        return false;
    }
    fprintf(writer.file, "%s" CSV_END, table->columns);
    table->write(run->settings->own, run->inspection, &writer);
    return output_close(writer.file, name, error) &&
           (writer.column == 0 ||
            fail(
                error,
                "the overlay's table '%s' ends within a row: its cells do not match its %u columns",
                table->name, writer.columns));
}

static json_t *final_value(const RunRecord *run, const OwnMetric *own)
{
    if (own->gauge == NULL) {
        return json_integer((json_int_t)run->own_counts[own->counter]);
    }
    const double value = own->gauge->measure(run->settings->own, run->inspection);
    return isfinite(value) ? json_real(value) : json_null();
}

bool own_results_write(const RunRecord *run, const char *folder, json_t *summary, GError **error)
{
    g_autoptr(GArray) metrics = own_metrics_list(run->overlay);
    json_auto_t *labels = json_object();
    for (guint i = 0; i < metrics->len; i++) {
        const OwnMetric *own = &g_array_index(metrics, OwnMetric, i);
        json_object_set_new(summary, own->name, final_value(run, own));
        json_object_set_new(labels, own->name, json_string(own->label));
    }
    if (metrics->len > 0) {
        json_object_set(summary, "labels", labels);
    }
    for (const ProtocolTable *table = run->overlay->tables; table != NULL && table->name != NULL;
         table++) {
        if (!write_table(run, table, folder, error)) {
            return false;
        }
    }
    return true;
}
