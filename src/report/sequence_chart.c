#include "report/sequence_chart.h"

#include "plot/format.h"
#include "plot/svg.h"

#include <inttypes.h>
#include <math.h>

#define LETTER_WIDTH 6.9 /* On average, in the widest common font. */
#define LOST_SHARE 0.6   /* Of the way, which a lost message's arrow covers. */
#define CENTRED " text-anchor=\"middle\""
#define GREY " fill=\"#555\""

enum {
    MARGIN = 10,
    LINE = 17,
    ROW = 23,
    TIME_RIGHT = 72,
    PHASE_WIDTH = 124,
    LEAST_SPACING = 44,
    LONGEST_TYPE = 28,
    ROWS_BETWEEN_HEADS = 24,
};

typedef struct {
    const Sequence *sequence;
    GString *back; /* The bands of the phases and the lifelines, under all else. */
    GString *front;
    double width;
    double left; /* Of the lifelines' area. */
    double spacing;
    double y;
    uint32_t lifelines;
    GPtrArray *phases; /* In order of appearance, which gives their colours. */
} Chart;

static void put_text(GString *svg, double x, double y, const char *attributes, const char *text)
{
    g_string_append_printf(svg, "<text x=\"%.1f\" y=\"%.1f\"%s>", x, y, attributes);
    format_markup(svg, text);
    g_string_append(svg, "</text>\n");
}

static void put_box(GString *svg, double x, double y, double width, double height,
                    const char *paint)
{
    g_string_append_printf(svg, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" %s/>\n",
                           x, y, width, height, paint);
}

static void put_paragraph(Chart *chart, double x, const char *attributes, const char *text)
{
    g_auto(GStrv) lines = format_wrap(text, (size_t)((chart->width - x - MARGIN) / LETTER_WIDTH));
    for (char **line = lines; *line != NULL; line++) {
        chart->y += LINE;
        put_text(chart->front, x, chart->y, attributes, *line);
    }
}

static double width_of(const char *text)
{
    return (double)g_utf8_strlen(text, -1) * LETTER_WIDTH + 10;
}

static double x_of(const Chart *chart, uint32_t lifeline)
{
    return chart->left + (lifeline + 0.5) * chart->spacing;
}

/* The nearest centre that keeps something so wide within the lifelines' area. */
static double fitted(const Chart *chart, double centre, double width)
{
    return fmax(chart->left + width / 2, fmin(centre, chart->width - 2 - width / 2));
}

char *sequence_title(const Sequence *sequence)
{
    g_autofree char *name = sequence_name(sequence_operation(sequence));
    return g_strdup_printf("Row %u: %s", sequence->index + 1, name);
}

static void draw_preface(Chart *chart)
{
    const Sequence *sequence = chart->sequence;
    const OperationRecord *operation = sequence_operation(sequence);
    g_autofree char *title = sequence_title(sequence);
    g_auto(GStrv) lines = format_wrap(title, (size_t)(chart->width / (1.35 * LETTER_WIDTH)));
    for (char **line = lines; *line != NULL; line++) {
        chart->y += LINE + 4;
        put_text(chart->front, MARGIN, chart->y, " font-size=\"15\"", *line);
    }
    g_autofree char *outcome = sequence_outcome(operation);
    g_autoptr(GString) facts = g_string_new(NULL);
    g_string_printf(facts, "It started at %.9g s and %s. Messages: %s.", operation->start, outcome,
                    format_number((double)(sequence->messages->len + sequence->omitted)).text);
    if (sequence->omitted > 0) {
        g_string_append_printf(facts, " Only the first %s to arrive are shown.",
                               format_number(sequence->messages->len).text);
    }
    put_paragraph(chart, MARGIN, GREY, facts->str);
    for (guint i = 0; i < sequence->explanation.pictures->len; i++) {
        const char *picture = sequence->explanation.pictures->pdata[i];
        double width = 0;
        double height = 0;
        svg_size(picture, &width, &height);
        g_string_append_printf(chart->front, "<g transform=\"translate(%d %.1f)\">%s</g>\n",
                               MARGIN - 2, chart->y + 8, picture);
        chart->y += height + 8;
    }
    if (sequence->explanation.story->len > 0) {
        put_paragraph(chart, MARGIN, "", sequence->explanation.story->str);
    }
    chart->y += LINE;
}

static void draw_heads(Chart *chart)
{
    const Sequence *sequence = chart->sequence;
    for (uint32_t i = 0; i < chart->lifelines; i++) {
        const bool is_node = i < sequence->lifelines.count;
        const bool is_subject =
            is_node && sequence->lifelines.items[i] == sequence_operation(sequence)->node;
        g_autofree char *name = is_node ? g_strdup_printf("%" PRIu64, sequence->lifelines.items[i])
                                        : g_strdup_printf("+%u", sequence->other_nodes);
        const double width = fmin(chart->spacing - 4, width_of(name) + 12);
        put_box(chart->front, x_of(chart, i) - width / 2, chart->y, width, ROW - 2,
                is_subject ? "rx=\"10\" fill=\"#fbdcc4\" stroke=\"" SVG_ORANGE "\""
                           : "rx=\"10\" fill=\"white\" stroke=\"#333\"");
        put_text(chart->front, x_of(chart, i), chart->y + 15, " class=\"node\"" CENTRED, name);
    }
    chart->y += ROW - 2;
}

static const char *colour_of(Chart *chart, const char *phase)
{
    static const char *const TINTS[] = {"#f3f3f3", "#e3f0f9", "#fdeedd", "#e1f4ec",
                                        "#f8e8f1", "#fbf8d9", "#e9e6f7"};
    guint place = chart->phases->len;
    if (phase == NULL) {
        return "white";
    }
    if (!g_ptr_array_find_with_equal_func(chart->phases, phase, g_str_equal, &place)) {
        g_ptr_array_add(chart->phases, (void *)phase);
    }
    return TINTS[place % G_N_ELEMENTS(TINTS)];
}

/* On a patch of the row's colour, so that no lifeline strikes it through. */
static void draw_label(Chart *chart, double centre, const char *text, const char *tint,
                       const char *attributes)
{
    const double width = width_of(text);
    g_autofree char *paint = g_strdup_printf("fill=\"%s\"", tint);
    centre = fitted(chart, centre, width);
    put_box(chart->front, centre - width / 2 + 3, chart->y + 1, width - 6, 13, paint);
    put_text(chart->front, centre, chart->y + 12, attributes, text);
}

/* It names the ends that the picture does not show. */
static char *label_of(const TraceRow *message, bool names_sender, bool names_receiver)
{
    g_autofree char *type = format_shorten(message->type, LONGEST_TYPE);
    GString *label = g_string_new(type);
    if (names_sender) {
        g_string_append_printf(label, " (from %" PRIu64 "%s", message->from,
                               names_receiver ? " " : ")");
    }
    if (names_receiver) {
        g_string_append_printf(label, "%sto %" PRIu64 ")", names_sender ? "" : " (", message->to);
    }
    if (message->fate != FATE_ARRIVED) {
        g_string_append_printf(label, ", %s", FATES[message->fate].words);
    }
    return g_string_free(label, false);
}

static void draw_arrow(Chart *chart, const SequenceRow *row, const char *tint)
{
    const bool is_lost = isnan(row->first->received);
    const double from = x_of(chart, row->from);
    const double to = from + (x_of(chart, row->to) - from) * (is_lost ? LOST_SHARE : 1);
    const double y = chart->y + 18;
    const uint32_t others = chart->sequence->lifelines.count;
    g_autofree char *label =
        label_of(row->first, row->from == others, row->to == others || is_lost);
    draw_label(chart, (from + to) / 2, label, tint,
               is_lost ? " class=\"arrow\" fill=\"" SVG_ORANGE "\"" CENTRED
                       : " class=\"arrow\"" CENTRED);
    g_string_append_printf(chart->front,
                           "<path d=\"M%.1f %.1fH%.1f\" stroke=\"%s\"%s/>\n<circle cx=\"%.1f\" "
                           "cy=\"%.1f\" r=\"2\"/>\n",
                           from, y, to, is_lost ? SVG_ORANGE : "#222",
                           is_lost ? " stroke-dasharray=\"4 3\"" : "", from, y);
    if (is_lost) {
        g_string_append_printf(chart->front,
                               "<path d=\"M%.1f %.1fl8 8m0 -8l-8 8\" stroke=\"" SVG_ORANGE
                               "\" stroke-width=\"2\"/>\n",
                               to - 4, y - 4);
    } else {
        g_string_append_printf(chart->front, "<path d=\"M%.1f %.1fl%d -3.5v7z\" fill=\"#222\"/>\n",
                               to, y, to > from ? -8 : 8);
    }
}

static void draw_boxed(Chart *chart, double centre, double least_width, const char *text,
                       const char *paint, const char *attributes)
{
    const double width = fmax(least_width, width_of(text));
    centre = fitted(chart, centre, width);
    put_box(chart->front, centre - width / 2, chart->y + 2, width, ROW - 4, paint);
    put_text(chart->front, centre, chart->y + 16, attributes, text);
}

static double milliseconds_at(const Chart *chart, double seconds)
{
    return 1000 * (seconds - sequence_operation(chart->sequence)->start);
}

static Number format_time(const Chart *chart, double seconds)
{
    const GArray *messages = chart->sequence->messages;
    const double last =
        milliseconds_at(chart, g_array_index(messages, TraceRow, messages->len - 1).sent);
    const int decimals = last > 0 ? format_decimals(last, 4) : 0;
    return format_fixed(milliseconds_at(chart, seconds), CLAMP(decimals, 0, 3));
}

static void draw_fold(Chart *chart, const SequenceRow *row)
{
    const bool is_lost = isnan(row->first->received);
    g_autofree char *label = label_of(row->first, row->count == 1, row->count == 1);
    g_autofree char *text = g_strdup_printf("%s × %s, until %s ms", format_number(row->count).text,
                                            label, format_time(chart, row->last_sent).text);
    const double left = x_of(chart, row->from);
    const double right = x_of(chart, row->to);
    draw_boxed(chart, (left + right) / 2, right - left, text,
               is_lost ? "fill=\"white\" stroke=\"" SVG_ORANGE "\" stroke-dasharray=\"4 3\""
                       : "fill=\"white\" stroke=\"#555\" stroke-dasharray=\"4 3\"",
               " class=\"fold\"" CENTRED);
}

static void draw_row(Chart *chart, const SequenceRow *row, bool starts_phase)
{
    const char *tint = colour_of(chart, row->phase);
    g_autofree char *paint = g_strdup_printf("fill=\"%s\"", tint);
    put_box(chart->back, 0, chart->y, chart->width, (row->remark != NULL ? 2 * ROW : ROW) + 1,
            paint);
    put_text(chart->front, TIME_RIGHT, chart->y + 16, " font-size=\"11\" text-anchor=\"end\"" GREY,
             format_time(chart, row->first->sent).text);
    if (starts_phase) {
        g_autofree char *name = format_shorten(row->phase, (size_t)(PHASE_WIDTH / LETTER_WIDTH));
        put_text(chart->front, TIME_RIGHT + MARGIN, chart->y + 16,
                 " class=\"phase\" font-style=\"italic\"", name);
    }
    if (row->is_fold) {
        draw_fold(chart, row);
    } else {
        draw_arrow(chart, row, tint);
    }
    chart->y += ROW;
    if (row->remark != NULL) {
        g_autofree char *remark = g_strdup_printf("%" PRIu64 ": %s", row->first->to, row->remark);
        draw_boxed(chart, x_of(chart, row->to), 0, remark, "fill=\"#fff9c9\" stroke=\"#a89a2c\"",
                   " class=\"remark\"" CENTRED);
        chart->y += ROW;
    }
}

static void draw_rows(Chart *chart)
{
    put_text(chart->front, TIME_RIGHT, chart->y + 15, " font-size=\"11\" text-anchor=\"end\"" GREY,
             "sent (ms)");
    draw_heads(chart);
    const double top = chart->y;
    chart->y += 4;
    const GArray *rows = chart->sequence->rows;
    for (guint i = 0; i < rows->len; i++) {
        const SequenceRow *row = &g_array_index(rows, SequenceRow, i);
        if (i > 0 && i % ROWS_BETWEEN_HEADS == 0 && rows->len - i > ROWS_BETWEEN_HEADS / 4) {
            chart->y += 6;
            draw_heads(chart);
            chart->y += 4;
        }
        draw_row(chart, row,
                 row->phase != NULL && (i == 0 || g_strcmp0(row->phase, row[-1].phase) != 0));
    }
    chart->y += 6;
    for (uint32_t i = 0; i < chart->lifelines; i++) {
        g_string_append_printf(
            chart->back, "<path d=\"M%.1f %.1fV%.1f\" stroke=\"#b5b5b5\" stroke-width=\"%d\"/>\n",
            x_of(chart, i), top, chart->y, i < chart->sequence->lifelines.count ? 1 : 4);
    }
    draw_heads(chart);
    chart->y += MARGIN;
}

/* The overlay is NULL if its plug-in is not loaded. */
static const char *meaning_of(const Protocol *overlay, const char *type)
{
    const ProtocolMessage *types = overlay != NULL ? overlay->messages : SHARED_MESSAGES;
    for (uint32_t i = 0; i < (overlay != NULL ? overlay->message_end : FIRST_MESSAGE_TYPE); i++) {
        if (g_strcmp0(types[i].name, type) == 0) {
            return types[i].meaning;
        }
    }
    return NULL;
}

static void draw_term(Chart *chart, const char *type, uint32_t count)
{
    const char *meaning = meaning_of(chart->sequence->result->overlay, type);
    g_autofree char *name = format_shorten(type, LONGEST_TYPE - 4);
    put_text(chart->front, TIME_RIGHT - 20, chart->y + LINE, " text-anchor=\"end\"" GREY,
             format_number(count).text);
    put_text(chart->front, TIME_RIGHT - 12, chart->y + LINE, " class=\"term\"", name);
    put_paragraph(chart, TIME_RIGHT + (LONGEST_TYPE - 5) * LETTER_WIDTH, GREY,
                  meaning != NULL                     ? meaning
                  : g_str_has_suffix(type, "_answer") ? "The answer."
                                                      : "");
}

/* Each type once, in order of appearance. */
static void draw_legend(Chart *chart)
{
    const Sequence *sequence = chart->sequence;
    const SequenceRow *rows = (const SequenceRow *)sequence->rows->data;
    bool has_folds = false;
    for (guint i = 0; i < sequence->rows->len; i++) {
        uint32_t count = 0;
        bool is_first = true;
        for (guint j = 0; j < sequence->rows->len; j++) {
            count += rows[j].first->type == rows[i].first->type ? rows[j].count : 0;
            is_first &= j >= i || rows[j].first->type != rows[i].first->type;
        }
        if (is_first) {
            draw_term(chart, rows[i].first->type, count);
        }
        has_folds |= rows[i].is_fold;
    }
    g_autoptr(GString) key = g_string_new(
        "Arrows are in order of sending. A node's call to itself is no message, and has none.");
    g_string_append(
        key, has_folds
                 ? " A dashed box folds further messages of one type, from the first of them on."
                 : "");
    if (sequence->other_nodes > 0) {
        g_string_append_printf(key, " The thick lifeline stands for %s other nodes.",
                               format_number(sequence->other_nodes).text);
    }
    chart->y += MARGIN;
    put_paragraph(chart, MARGIN, GREY, key->str);
}

static bool has_phases(const Sequence *sequence)
{
    const GArray *rows = sequence->rows;
    return rows->len > 0 && g_array_index(rows, SequenceRow, rows->len - 1).phase != NULL;
}

char *sequence_chart(const Sequence *sequence)
{
    g_autoptr(GString) back = g_string_new(NULL);
    g_autoptr(GString) front = g_string_new(NULL);
    g_autoptr(GPtrArray) phases = g_ptr_array_new();
    Chart chart = {.sequence = sequence,
                   .back = back,
                   .front = front,
                   .phases = phases,
                   .left = TIME_RIGHT + MARGIN + (has_phases(sequence) ? PHASE_WIDTH : 0),
                   .lifelines = sequence->lifelines.count + (sequence->other_nodes > 0)};
    chart.spacing = fmax(fmax(LEAST_SPACING, (sequence->id_digits + 2) * SVG_DIGIT_WIDTH),
                         (SVG_WIDTH - chart.left) / chart.lifelines);
    chart.width = ceil(chart.left + chart.spacing * chart.lifelines) + MARGIN;
    draw_preface(&chart);
    draw_rows(&chart);
    draw_legend(&chart);
    g_string_append(back, front->str);
    return svg_document(chart.width, chart.y + MARGIN, back->str);
}
