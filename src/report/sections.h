/* The parts of a report on one run, or on several side by side. */
#pragma once

#include "plot/sheet.h"
#include "report/report.h"
#include "sweep/result.h"

typedef struct {
    const ReportPlan *plan;
    Page *page;
    Result *const *results;
    char *const *labels; /* What sets each run apart. Empty for a lone run. */
    uint32_t count;
} Report;

/* Each adds its sections, or nothing when the runs give it nothing to show. */
typedef bool (*Section)(const Report *report, GError **error);

bool section_summary(const Report *report, GError **error);
bool section_growth(const Report *report, GError **error);
bool section_types(const Report *report, GError **error);
bool section_causes(const Report *report, GError **error);
bool section_timeline(const Report *report, GError **error);
bool section_load(const Report *report, GError **error);
bool section_costs(const Report *report, GError **error);
bool section_distributions(const Report *report, GError **error);
bool section_deliveries(const Report *report, GError **error);
bool section_sites(const Report *report, GError **error);
bool section_origin(const Report *report, GError **error);
/* Of a lone run: the sequence charts and the replay. */
bool section_trace(const Report *report, GError **error);

/* From summary.json. NULL for a folder from before there were windows. */
const json_t *report_window(const Report *report, uint32_t run);
/* Says in a footnote over what time the plot's messages were counted. */
void report_note_window(const Report *report, Plot *plot);

/* A run's series, which has the same colour in every plot. A lone run's is called `alone`. */
Series *report_series(const Report *report, Plot *plot, uint32_t run, const char *alone);
