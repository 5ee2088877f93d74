#include "sim/timeline.h"

#include "base/csv.h"

#include <inttypes.h>
#include <math.h>

enum {
    MOST_SAMPLES = 3000
};

Timeline timeline_new(void)
{
    /* Just over the nanosecond that the file shows, and a power of two so that slots nest. */
    Timeline timeline = {g_array_new(FALSE, TRUE, sizeof(Sample)), .slot_seconds = 0x1p-29};
    g_array_set_size(timeline.samples, 1);
    return timeline;
}

void timeline_clear(Timeline *timeline)
{
    g_array_unref(timeline->samples);
}

static bool share_slot(const Timeline *timeline, const Sample *a, const Sample *b)
{
    return ceil(a->time / timeline->slot_seconds) == ceil(b->time / timeline->slot_seconds);
}

static void widen_slots(Timeline *timeline)
{
    timeline->slot_seconds *= 2;
    Sample *samples = (Sample *)timeline->samples->data;
    guint last = 0;
    for (guint i = 1; i < timeline->samples->len; i++) {
        last += !share_slot(timeline, &samples[last], &samples[i]);
        samples[last] = samples[i];
    }
    g_array_set_size(timeline->samples, last + 1);
}

void timeline_add(Timeline *timeline, Sample sample)
{
    Sample *last = &g_array_index(timeline->samples, Sample, timeline->samples->len - 1);
    if (sample.time <= timeline->slot_end) {
        *last = sample;
        return;
    }
    g_array_append_val(timeline->samples, sample);
    while (timeline->samples->len > MOST_SAMPLES) {
        widen_slots(timeline);
    }
    timeline->slot_end = ceil(sample.time / timeline->slot_seconds) * timeline->slot_seconds;
}

void timeline_print(const Timeline *timeline, FILE *file)
{
    fputs("time,nodes,messages" CSV_END, file);
    for (guint i = 0; i < timeline->samples->len; i++) {
        const Sample *sample = &g_array_index(timeline->samples, Sample, i);
        fprintf(file, "%.9f,%" PRIu32 ",%" PRIu64 CSV_END, sample->time, sample->nodes,
                sample->messages);
    }
}
