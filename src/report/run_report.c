#include "report/labels.h"
#include "report/sections.h"

static bool section_overlay(const Report *report, GError **error)
{
    const Result *result = report->results[0];
    return report->count > 1 || result->views->draw == NULL ||
           result->views->draw(report->page, &result->data, error);
}

static char *title_of(const GPtrArray *results)
{
    const Result *first = results->pdata[0];
    const char *protocol = json_string_value(json_object_get(first->data.summary, "protocol"));
    return results->len > 1 ? g_strdup_printf("ringtree: %u runs side by side", results->len)
                            : g_strconcat("ringtree run: ", protocol, NULL);
}

bool report_runs(const ReportPlan *plan, GError **error)
{
    static const Section SECTIONS[] = {
        section_summary, section_timeline, section_growth,        section_causes,     section_types,
        section_costs,   section_load,     section_distributions, section_deliveries, section_sites,
        section_trace,   section_overlay,  section_origin};
    g_autoptr(GPtrArray) results = g_ptr_array_new_with_free_func((GDestroyNotify)result_free);
    for (const char *const *folder = plan->folders; *folder != NULL; folder++) {
        Result *result = result_open(*folder, error);
        if (result == NULL) {
            return false;
        }
        g_ptr_array_add(results, result);
    }
    g_autofree char *title = title_of(results);
    g_auto(GStrv) labels = labels_of((Result *const *)results->pdata, results->len);
    g_autoptr(Page) page = page_new(plan->out, title, plan->formats, error);
    const Report report = {plan, page, (Result *const *)results->pdata, labels, results->len};
    bool is_written = page != NULL;
    for (size_t i = 0; is_written && i < G_N_ELEMENTS(SECTIONS); i++) {
        is_written = SECTIONS[i](&report, error);
    }
    return is_written && page_save(page, error);
}
