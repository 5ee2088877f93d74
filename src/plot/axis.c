#include "plot/axis.h"

#include <math.h>
#include <string.h>

#define LOG_MARGIN 1.15
#define LINEAR_MARGIN 1.03
#define BAR_MARGIN 0.6
#define ROUNDING 1e-9

enum {
    MOST_LABELS = 11,
    FEWEST_LOG_LABELS = 2,
    MOST_DECADES_WITH_MINORS = 8,
};

/* From a million up, all labels of an axis take a prefix of the SI. */
static Number label_of(double value, double highest)
{
    static const char PREFIXES[] = "kMGTPE";
    Number label = {""};
    if (highest >= 1e6 && fabs(value) >= 1e3 && fabs(value) < 1e21) {
        const int thousands = (int)floor(log10(fabs(value)) / 3 + ROUNDING);
        g_snprintf(label.text, sizeof label.text, "%.6g %c", value / pow(1e3, thousands),
                   PREFIXES[thousands - 1]);
    } else if (fabs(value) >= 1e3 && fabs(value) < 1e6 && fabs(value - round(value)) < ROUNDING) {
        label = format_fixed(value, 0);
    } else {
        g_snprintf(label.text, sizeof label.text, "%.6g", value + 0.0);
    }
    return label;
}

static void add_tick(Axis *axis, double value, bool is_named)
{
    const double slack = fabs(value) * ROUNDING;
    if (value >= axis->low - slack && value <= axis->high + slack && axis->count < MOST_TICKS) {
        Tick *tick = &axis->ticks[axis->count++];
        *tick = (Tick){value, is_named ? label_of(value, axis->high) : (Number){""}};
        axis->widest = MAX(axis->widest, strlen(tick->label.text));
    }
}

double axis_place(const Axis *axis, double value)
{
    return axis->is_log ? log(value / axis->low) / log(axis->high / axis->low)
                        : (value - axis->low) / (axis->high - axis->low);
}

/* The number of labels, or UINT32_MAX if two would meet. */
static uint32_t count_labels(const Axis *axis, Room room)
{
    uint32_t count = 0;
    double taken = -INFINITY;
    for (const Tick *tick = axis->ticks; tick < axis->ticks + axis->count; tick++) {
        if (tick->label.text[0] != '\0') {
            const double centre = axis_place(axis, tick->value) * room.length;
            const double half =
                (room.label + room.character * (double)strlen(tick->label.text)) / 2;
            if (centre - half < taken) {
                return UINT32_MAX;
            }
            taken = centre + half;
            count++;
        }
    }
    return count;
}

/* The finest step of 1, 2 or 5 times a power of ten that fits. */
static Axis with_even_ticks(const Axis *bare, double least_step, Room room)
{
    static const double DIGITS[] = {1, 2, 5};
    const int first_power = (int)floor(log10((bare->high - bare->low) / MOST_LABELS));
    for (int i = 0;; i++) {
        const int power = first_power + i / 3;
        const double step = fmax(least_step, DIGITS[i % 3] * pow(10, power));
        Axis axis = *bare;
        const double first = ceil(axis.low / step);
        for (int tick = 0; tick <= MOST_LABELS; tick++) {
            add_tick(&axis, (first + tick) * step, true);
        }
        if (count_labels(&axis, room) <= MOST_LABELS || step > bare->high - bare->low) {
            return axis;
        }
    }
}

Axis axis_linear(double least, double most, Room room)
{
    const Axis bare = {.low = fmin(least, 0), .high = most > 0 ? most * LINEAR_MARGIN : 1};
    return with_even_ticks(&bare, 0, room);
}

Axis axis_whole(double least, double most, Room room)
{
    const Axis bare = {.low = least - BAR_MARGIN, .high = most + BAR_MARGIN};
    return with_even_ticks(&bare, 1, room);
}

/* Names the given digits of every so many decades. */
static Axis with_decades(const Axis *bare, const char *digits, int stride)
{
    Axis axis = *bare;
    const int first = (int)floor(log10(axis.low));
    const int last = (int)floor(log10(axis.high));
    for (int power = first; power <= last; power++) {
        for (int digit = 1; digit <= 9; digit++) {
            const bool is_named = power % stride == 0 && strchr(digits, '0' + digit) != NULL;
            if (is_named || last - first <= MOST_DECADES_WITH_MINORS) {
                add_tick(&axis, digit * pow(10, power), is_named);
            }
        }
    }
    return axis;
}

Axis axis_log(double least, double most, Room room)
{
    static const char *const DIGITS[] = {"123456789", "125", "13", "1"};
    const Axis bare = {.is_log = true, .low = least / LOG_MARGIN, .high = most * LOG_MARGIN};
    for (int i = 0;; i++) {
        const int last = G_N_ELEMENTS(DIGITS) - 1;
        const Axis axis = with_decades(&bare, DIGITS[MIN(i, last)], MAX(1, i - last + 1));
        const uint32_t labels = count_labels(&axis, room);
        if (labels < FEWEST_LOG_LABELS) {
            return with_even_ticks(&bare, 0, room);
        }
        if (labels <= MOST_LABELS) {
            return axis;
        }
    }
}
